"""The thresholds of equilibria and bifurcations. All are relative, so none depends on units."""

# Rounding

# An equation holds when it is this small a share of its terms: some fifty rounding errors.
ROUNDING = 1e-14
# A few rounding errors. No residual, and no change of a number, means anything below this.
ROUNDING_FLOOR = 1e-15
# The rounding that a whole computation gathers: two roots this close are one, and a point this
# far outside a bound is on it.
ROUNDING_SLACK = 1e-12

# Newton's method

# Damps the step where the Jacobian is singular, and hardly changes it in the other directions.
SINGULAR_DAMPING = 1e-10
# A guess that leaves these sizes is diverging, and would soon overflow.
NEWTON_SMALLEST, NEWTON_LARGEST = 1e-60, 1e60
# A damped guess changes at most by this factor in a step, so it keeps its sign.
NEWTON_MAX_FACTOR = 10.0
# At a root, steps that shrink by less than this factor gain no more digits.
NEWTON_STALL_RATIO = 0.95
# A guess is converging once its steps shrink, and are below this share of it.
NEWTON_CONVERGING_STEP = 0.1
# A step that ends within this share of its length from a known root leads to that root.
NEWTON_SAME_TARGET = 0.1
# Toward a root of multiplicity m, each step is 1 - 1/m of the last. This covers m from 2 to 50.
REPEATED_ROOT_RATIOS = (0.45, 0.98)
# The widest spread that rounding gives to the copies of one repeated root.
REPEATED_ROOT_SPREAD = 1e-3
# A root's error is estimated from a linearization, so it is multiplied by this to be safe.
ROOT_ERROR_MARGIN = 10.0

# Telling true roots from false ones

# A root with a larger error is ill-conditioned: repeated, on a continuum, or made by rounding.
SIMPLE_ROOT_ERROR = 1e-9
# A coordinate whose error is this share of it has no correct digit, and may really be zero.
NO_DIGITS_ERROR = 0.1
# A term with a smaller share of its equation hardly outweighs the rounding.
LOST_TERM_SHARE = 1e-12
# A root is tested from points within this share of it: far beyond the spread of a repeated root.
ROOT_PERTURBATION = 0.03
# On a continuum, Newton's method takes such a point to a root within this share of the first.
CONTINUUM_RADIUS = 0.2
# Stand-ins for "next to zero" and "without bound", whose powers can still be computed.
TINY_COORDINATE, HUGE_COORDINATE = 1e-100, 1e30

# Eigenvalues

# The share of its terms by which an entry of the Jacobian, or a parameter, is taken to be unsure.
# So a parameter must hit a bifurcation to about 11 digits to give "undecided".
JACOBIAN_ERROR = 1e-11

# Pseudo-arclength continuation. Lengths are in units of a curve's scale.

# The longest step, short enough to draw the curve smoothly, and the one at which it is given up.
ARCLENGTH_MAX_STEP, ARCLENGTH_MIN_STEP = 0.05, 1e-9
# The longest step that may pass a branch point, turn a corner or graze a bound.
ARCLENGTH_CAREFUL_STEP = 1e-5
# The corrector converges quadratically, so after a step this short only rounding is left.
CORRECTOR_TOLERANCE = 1e-9
# The corrector may move a guess by this share of a step. Any farther, it has met another curve.
CORRECTOR_REACH = 0.1
# Cosines of the turn in one step: it is halved beyond 8 degrees, and doubled below 4.
SHARP_TURN, GENTLE_TURN = 0.99, 0.997
# Two points this close are one: far above the corrector's error, and far below a step.
SAME_POINT = 1e-6
# The step of a difference quotient, which balances rounding against curvature.
BRANCH_DIFFERENCE_STEP = 1e-6

# Branches of equilibria

# A step that leaves the rounding around a special point, but hardly passes another.
BRANCH_OFFSET = 1e-3
# With a smaller singular value, a seed lies on a crossing or a continuum, and has no one tangent.
SINGULAR_SEED = 1e-9
# A value on a branch is good to about this share of its scale. Anything smaller is zero.
BRANCH_ACCURACY = 1e-10
# A variable's changes hardly count below this share of its smallest value at an equilibrium.
FLOOR_SHARE = 0.3
# An equilibrium this much smaller than the median is about to vanish, and sets no floor.
FLOOR_OUTLIER = 1e-6
# A branch that outgrows the first equilibria by this factor is on its way to infinity.
CEILING_FACTOR = 1e5
# Any point of a known branch is nearer than this to a node: a little over the longest step.
KNOWN_BRANCH_DISTANCE = 1.2 * ARCLENGTH_MAX_STEP
# Levenberg-Marquardt is stuck at a minimum that is no root if a step keeps this share of the
# squared residual, or if the damping grows this large.
STUCK_RATIO, STUCK_DAMPING = 0.999, 1e3

# Special points. A position on a branch counts its nodes.

# A crossing's position is found to rounding. A minimum's is blurred by far more than this.
CROSSING_TOLERANCE, MINIMUM_TOLERANCE = 1e-13, 1e-9
# A dip that misses zero by less than this share of its sides touches it.
TOUCH_DEPTH = 1e-9
# A touch is a double zero, so only half of its digits are good. Anything smaller is zero.
TOUCH_ACCURACY = 1e-7
# Two branches may report one touch this far apart, as it is so flat.
SAME_TOUCH = 1e-3
# A special point this near the end of a branch is at the end, where nothing is seen to cross.
BRANCH_END_MARGIN = 1e-5
# The nodes within this distance of a special point show how large each growth rate usually is.
TYPICAL_RATE_RADIUS = 0.2
# At a special point, the shares of that below which a growth rate, or a frequency, is zero.
CRITICAL_RATE, CRITICAL_FREQUENCY = 1e-6, 1e-5
# The change of position over which the parameter is seen to turn back at a fold.
FOLD_PROBE = 3e-3
# The shortest step along the critical direction. Its square is lost in rounding.
REDUCTION_MIN_STEP = 1e-8

# A map's long runs. Exponents are for each step.

# An exponent is measured to about this, so a larger one is chaos.
CHAOTIC_EXPONENT = 0.01
# Two measurements of an exponent that differ by more belong to different regimes.
EXPONENT_DISAGREEMENT = 0.1
# A run is still leaving an unstable cycle if it has a larger exponent than the first, and yet
# repeats itself to within the second.
UNSTABLE_CYCLE_EXPONENT, UNSTABLE_CYCLE_GAP = 0.002, 0.01
# The push that helps such a run on its way.
UNSTABLE_CYCLE_PUSH = 1e-4
# Copies of a chaotic run start this close: on its attractor, but soon independent.
CHAOTIC_COPY_SPREAD = 1e-6
# A population that grows by this factor from its low has recovered from a crash.
CRASH_RECOVERY = 1e3
# A larger state has blown up, and a smaller perturbation has vanished.
ORBIT_LARGEST, PERTURBATION_SMALLEST = 1e100, 1e-300
