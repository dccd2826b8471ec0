"""The numbers at which runs, cycles and basins call something small, each with its reason."""

# The range of floats

LOG_OVERFLOW = 709  # exp overflows just above this
LOG_NEAR_OVERFLOW = 600  # so near to that, a run needs the solver that can say where it ends
LOG_UNDERFLOW = -720  # below this, exp has lost its digits and is about to be 0
UNDERFLOW = 1e-300  # a map's exact value below this was rounded to zero, and is no true zero
FAR_FROM_UNDERFLOW = 1e-100  # a fall to zero from below this is an ordinary dying out
CANCELED = 1e-14  # a rate below this share of its terms is only their rounding

# Which variables are followed as logarithms

PER_CAPITA_PROBES = (1e-40, 1e-80)  # shares of the start, at which only the limit at zero shows
PER_CAPITA_GROWTH = 100  # between those probes: more than a logarithm grows, less than any root

# A solver's error

RELATIVE_DOWN_TO = 1e-6  # of a variable's unit. Below it, as in passing zero, errors are absolute.
# An epidemic can sink to 1e-40 and come back, although no variable is a factor of its own rate.
SMALLEST_FOLLOWED = 1e-270  # so errors stay relative down to here, just clear of underflow,
SMALLEST_FROM_ZERO = 1e-80  # or to this share of the unit, so that a first step can leave 0
OVERSHOOT = 10  # tolerances: a move that is no larger may be the solver's own error
SIX_DIGITS = 1e-7  # a tolerance below this earns six digits in a message, and others four
CLOCK_STEPS = 1000  # at least, in a run with a clock: one for each row of a default table

# The step size of Dormand and Prince's method

FIRST_STEP = 1e-3  # of the run. A few tries mend a poor guess.
STEP_SAFETY = 0.8  # aiming well under the allowed error wastes fewer tries than it adds steps
MIN_STEP_ERROR = 1e-4  # of the allowed one: a step grows at most fivefold
MAX_STEP_ERROR = 1024  # times the allowed one: a step shrinks at most fivefold
MIN_STEP_SIZE = 1e-15  # of the time, which a shorter step would hardly change
MAX_STEP_SIZE = 1e30  # or the steps of a run at rest would overflow
RUNGE_KUTTA_TIGHTENING = 0.1  # at one tolerance, its closed orbits drift more than LSODA's do
RUNGE_KUTTA_BATCH = 200  # tries: enough to pass a corner, and few enough if the run is stiff
RUNGE_KUTTA_STEP_WORK = 3  # a compiled step takes as long as this many evaluations by LSODA

# Watching LSODA

HUGE_RATE = 1e100  # makes it reject a step, and still has a square
CEILING_MARGIN = 0.5  # in a logarithm: the ceiling stays this far above the run
CEILING_MAX_RISE = 3  # in a logarithm: no sound step goes twenty times above the ceiling
PROGRESS_CHECK = 1000  # evaluations between two checks, which then cost next to nothing
STUCK_EVALUATIONS = 100  # at one time: more than any step needs, with its Jacobian
STALL_PROGRESS = 1e-7  # of the time. A run has stalled if it gains no more than this
STALL_EVALUATIONS = 10_000  # in so many evaluations,
STALL_STEPS = 3000  # or in so many steps.
PACE_EVALUATIONS = 150_000  # enough to judge by, whether the limit will let a run reach its end
CRAWLING_TOLERANCE = 5e-9  # with more than this, LSODA notices stiffness by itself
CRAWLING_STEP = (0.3, 5)  # in shortest time scales: where stability limits a non-stiff method
CRAWLING_STEPS_LEFT = 20_000  # with fewer, going on is quicker than starting again
LSODA_STEP_WORK = 12  # a step that is watched takes about as long as this many evaluations

# Where a run ends

RESCUE_PROGRESS = 1e-9  # of the time. If the second method gains no more, neither can go on.
CROSSING_PROBES = 8  # in each step, so that a brief dip below zero shows
CROSSING_TOLERANCE = 1e-14  # of the time: nearly all its digits
BLOWN_UP = 1e6  # times its start or its picture: far more than any cycle's peak
NEARLY_GONE = 1e-5  # of its start. A falling population that stops the solver here is at zero.
DIED_OUT = 1e-9  # of its peak or its picture
AT_REST = 1e-3  # a run that keeps within this share of a state has settled there
AT_REST_FLOOR = 1e-4  # of the unit: the size that counts for a state of zero
RESTING_ZERO = 1e-6  # of its peak. At a resting point, known to AT_REST squared, less is zero.
LOG_GONE_FOR_GOOD = 1e6  # no run comes back from a logarithm of this size

# The rows of a run

CHORD_ERROR = 0.002  # the share of a variable's range by which a chord may miss: under a pixel
SMALLEST_RANGE = 1e-3  # of a variable's size, or the solver's noise would pass for bends
TINY_INTERVAL = 0.05  # of its neighbors: the slope across one is the solver's noise
DRAWING_TOLERANCE = 7e-6  # with this error in a step,
DRAWING_STEPS = 600  # a closed orbit drifts by less than a pixel in so many: some thirty turns
DRAWING_NEAR_ZERO = 1e-3  # of its start. The error allowed suits no population that is smaller.
SMOOTH_ROWS = 500  # make a short curve look smooth
MAX_SMOOTH_ZOOM = 100  # beyond this, more rows would cost more than they show

# Closing a cycle. A gap is a share of the loop's extent.

SOLVER_NOISE = 1e-10  # of a coordinate: a hundred steps' errors
CLEAR_OF_NOISE = 1e4  # times that noise, a move is surely real
MAX_RETURNS = 16  # to the section: a cycle that has doubled its period four times
RETURN_GAP = 0.2  # a pass through the section that is farther off is no return
REPEATING_GAP = 0.05  # at the end of a run, one period apart, unless it is chaotic
NEARLY_CLOSED_GAP = 0.02  # near enough for Newton's method
TYPED_GAP = 1e-5  # a start is on a cycle, to as many digits as people type
SAME_POINT_GAP = 1e-6  # two points of a loop that are this close are one
CLOSED_GAP = 1e-8  # what the solver's error leaves of a closed orbit's gap
SPIRAL_GAP = (1e-7, 0.01)  # a magnified orbit returns, but clearly not to its start
TINY_ORBIT = 0.005  # of the unit: smaller, a spiral at a Hopf point can seem closed
COLLAPSED_LOOP = 0.03  # of its first extent: Newton's method is heading for an equilibrium
RETURN_WITHIN = 1.3  # periods, for a point beside a loop
RETURN_NUDGE = 1e-5  # for the slopes of the Poincaré map: about the root of the solver's noise
MULTIPLIER_ERROR = 1e-6  # a multiplier is known to about this
MAX_TURNING_POINTS = 100  # of one variable. More are the solver's noise on a level stretch.

# Limit cycles in a picture

SECTION_TOLERANCE = 1e-9  # in each step, so that a weak spiral still differs from a center
SECTION_NOISE = 100  # tolerances: the error of a whole turn
SECTION_FIRST_STEP = 1e-6  # the time scale is unknown, and a step soon grows
SMALLEST_CYCLE = 0.004  # of the picture: about a pixel
NEARLY_NEUTRAL = 0.05  # a multiplier this near to 1 is too rough to tell the stability by
NEIGHBOR_DISTANCES = (0.003, 0.02, 0.1)  # of a cycle's radius: the nearest that moves is believed

# Basins and separatrices

BASIN_TOLERANCE = 1e-4  # in each step: only the outcome matters
BASIN_FIRST_MOVE = 0.01  # of the unit, in the first step
RUN_AWAY = 1e3  # times the picture, for a flow's variable that is followed without logarithms
SMALLEST_ELLIPSE = 1e-6  # of an equilibrium's size: so near, the linearization is taken on trust
ELLIPSE_CLEARANCE = 0.8  # of the way to another equilibrium or a cycle
BAND_WIDTH = 0.02  # of a cycle's range, at most
BAND_CLEARANCE = 4  # widths of a band, which hold no other equilibrium or cycle
SADDLE_OFFSET = 1e-3  # of the picture: under a pixel, where the eigenvector is still the orbit
SADDLE_DELAY = 12  # e-folding times, ample for leaving the saddle from there
ALONG_AXIS = 1e-12  # an eigenvector's entry below this is rounding, and would leave the axis

# Families of cycles. Lengths are in the curve's scale, and its tangent has the length 1.

CYCLE_STEP = 0.15  # long, since each cycle costs several runs
CYCLE_MIN_STEP = 1e-4  # a family that needs shorter steps would use up its evaluations
CYCLE_TOLERANCE = 1e-5  # far below a pixel, and above the error of the runs
CYCLE_NUDGE = 1e-7  # for slopes: runs that share their steps differ smoothly
FIRST_CYCLE_SIZE = 0.02  # beside a Hopf point, where the cycle is still an ellipse
SAME_CYCLE = 0.02  # of its width: two cycles whose peaks are this close are one
EXPLOSION_JUMP = 0.02  # of a large change of the parameter: wider than a canard explosion
PERIOD_GROWING = 0.3  # in the tangent. A family nears a saddle if its period grows this fast,
PARAMETER_SLOWING = 0.1  # while the parameter moves by under this share of that,
NEARLY_STOPPED = 0.01  # and the cycle somewhere slows to this share of its mean speed.
PARAMETER_SETTLED = 1e-4  # in the tangent: the value where they end is known to four digits
PARAMETER_STUCK = 1e-3  # in the tangent: large cycles that change with no more are exploding
