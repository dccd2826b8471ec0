"""The tolerances and thresholds of fitting, each with its reason."""

# Tables of counts

WHOLE_STEP_TOLERANCE = 1e-9  # a map's times may be this far from whole, by rounding
NEGATIVE_COUNT_SHARE = 0.25  # of a column's largest: a count less far below 0 is a mere error
LEAST_SPREAD = 1e-4  # of the counts' level: a constant series then has a variance to explain

# Fitting: least squares. A rough descent only compares minima, and a fine one gives the estimate.

FIT_ROUGH_RUN_TOLERANCE = 1e-6  # of the solver: far below any error of counting
FIT_FINE_RUN_TOLERANCE = 1e-8  # gives the estimates six digits
FIT_JACOBIAN_RUN_TOLERANCE = 1e-10  # for the intervals, which must tell a weak effect from none
FIT_ROUGH_STOP = {"ftol": 1e-4, "xtol": 1e-4, "gtol": 1e-14, "max_nfev": 25}  # for least_squares
FIT_FINE_STOP = {"ftol": 1e-9, "xtol": 1e-7, "gtol": 1e-14, "max_nfev": 300}
FIT_GUESS_STOP = {"ftol": 1e-3, "max_nfev": 60}  # a guess need only land in the right valley
# Steps of finite differences, in the logarithm of a positive number.
FIT_RUN_DIFFERENCE = 1e-7  # small, since a long run magnifies it
FIT_FORMULA_DIFFERENCE = 1e-6  # for first guesses and the filter, which look one step ahead
FIT_CENTRAL_DIFFERENCE = 1e-5  # near the cube root of rounding, which gives nine digits
LARGEST_RESIDUAL = 1e50  # beyond it, SciPy's products of residuals and derivatives overflow
SAME_MINIMUM_RATIO = 1.001  # two rough descents to one minimum differ by less than this factor
ZERO_LOSS = 1e-10  # a scaled sum of squares below it is the solver's error
GUESS_AGREEMENT = 0.4  # a minimum within this share of the first guess is confirmed by it
RK4_STEP = 0.4  # of a flow's shortest time scale: a Runge-Kutta step of it is good to 1e-4

# Fitting: judging a fit. The first five are shares of the variance that it explains.

EXPLAINED_EXACTLY = 1 - 1e-8  # what is left is the solver's error
EXPLAINED_CLOSELY = 0.85  # of each series: the fit follows the counts
EXPLAINED_ASTRAY = 0.65  # on average: below it, shocks may have led the run astray
EXPLAINED_POORLY = 0.5  # on average: below it, the user is warned
EXPLAINED_POORLY_IN_ONE = 0.25  # the same for the series that does worst
DECISIVE_AIC = 10  # the usual mark for strong evidence
UNDETERMINED_FACTOR = 100  # an interval that spans more says nothing of a positive number
VANISHED_SHARE = 1e-3  # of a parameter's natural size: below it, the fit has sent it to zero
CHAOS_PERTURBATION = 1e-9  # of a start: far above rounding, and far below where errors level off
CHAOS_MAGNIFICATION = 100  # a run that magnifies an error this much cannot follow noisy counts
SHOCK_STANDARD_ERRORS = 2  # a correlation between successive residuals counts from here
SHOCK_LEAST_TIMES = 20  # fewer times cannot tell shocks from a wrong model
PATTERN_P_VALUE = 1e-3  # strict, since each series is tested for two patterns
PATTERN_SHARE = 0.2  # of the residuals: in a long table, a smaller pattern is evident but harmless
NOISELESS_VARIANCE = 0.1  # of what the filter expects: its least noise is then more than there is

# Fitting: intervals and the Kalman filter

RUN_RANK_TOLERANCE = 1e-7  # of a Jacobian's largest singular value: less is the solver's error
FILTER_RANK_TOLERANCE = 1e-4  # the same for the filter's Jacobian, which has fewer digits
NULL_SPACE_SHARE = 0.01  # a number with more of itself in the null space is undetermined
NOISE_FLOOR = 1e-3  # of a variable's size: where noise in proportion to it is taken to level off
LARGEST_VARIANCE_RATIO = 1e3  # of shocks to counting: beyond it, counting makes no difference
NEGLIGIBLE_LOG_LIKELIHOOD = 20  # this far below the best, an account of the noise has no say
SETTLED_LOG_LIKELIHOOD = 1e-3  # a gain too small to matter
HIDDEN_NOISE = 0.1  # of the other kind's spread: it adds 1% to the variance, and goes unnoticed
LEAST_MAP_NOISE = 1e-7  # relative: it keeps the likelihood of exact counts finite
LEAST_FLOW_NOISE = 1e-3  # the same, and it covers the error of the Runge-Kutta steps
COVARIANCE_JITTER = 1e-9  # a share added to each variance, against rounding in Cholesky's method
LEAST_VARIANCE = 1e-30  # for the same method, where a state is known exactly
LEAST_START = 1e-100  # of a variable's size: stands in for zero under a logarithm
LEAST_PREDICTION = 1e-9  # the same for a map's next state, which would otherwise swamp the mean
