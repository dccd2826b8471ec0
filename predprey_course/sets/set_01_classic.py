"""The self-checks of solutions/01_classic."""

import math
from collections.abc import Callable
from itertools import combinations

from ..checks.formulas import FirstIntegral, Formula
from ..checks.functions import Function
from ..checks.namespace import Params
from ..checks.numbers import Number
from ..checks.question import Question, QuestionSet
from ..checks.words import Choice, Written

Pair = tuple[float, float]


def _stagger(x: float, y: float, dt: float, a: float, b: float, c: float, d: float) -> Pair:
    x *= math.exp(dt * (a - b * y))
    return x, y * math.exp(dt * (d * x - c))


def _together(x: float, y: float, dt: float, a: float, b: float, c: float, d: float) -> Pair:
    return x * math.exp(dt * (a - b * y)), y * math.exp(dt * (d * x - c))


def _predators_first(x: float, y: float, dt: float, a: float, b: float, c: float, d: float) -> Pair:
    y *= math.exp(dt * (d * x - c))
    return x * math.exp(dt * (a - b * y)), y


def _no_logs(x: float, y: float, dt: float, a: float, b: float, c: float, d: float) -> Pair:
    x += dt * x * (a - b * y)
    return x, y + dt * y * (d * x - c)


def _whole_rates(x: float, y: float, dt: float, a: float, b: float, c: float, d: float) -> Pair:
    x *= math.exp(dt * x * (a - b * y))
    return x, y * math.exp(dt * y * (d * x - c))


def _log_as_prey(x: float, y: float, dt: float, a: float, b: float, c: float, d: float) -> Pair:
    u = math.log(x) + dt * (a - b * y)
    return math.exp(u), y * math.exp(dt * (d * u - c))


def _best(n: Params) -> float:
    return n.a / n.b - n.y0


def _far_side(n: Params) -> float:
    """The other y at which b y - a ln y has the value that it has at y0."""
    share = n.y0 * n.b / n.a
    far = 2.0  # in units of a/b, as `share` is
    for _ in range(100):  # each pass divides the error by `far`, which is above 1.6
        far = share + math.log(far / share)
    return far * n.a / n.b


def _peak(n: Params, log: Callable[[float], float] = math.log) -> float:
    turn = n.gamma / n.beta
    return n.S0 + n.I0 - turn - turn * log(n.S0 / turn)


def _sound(n: Params) -> bool:
    """The release starts well below the balance, and the epidemic's peak is none of its slips."""
    turn = n.gamma / n.beta
    peaks = (_peak(n), _peak(n) - n.I0, _peak(n, math.log10), turn, n.S0 + n.I0 - turn)
    return (
        n.y0 <= 0.55 * n.a / n.b
        and 2.2 <= n.S0 / turn <= 4
        and all(abs(one / other - 1) > 0.04 for one, other in combinations(peaks, 2))
    )


CENSUS = Question(
    "census",
    1,
    Choice(
        "c",
        {
            "a": "The lynx lag behind the hares, so the two do not turn together. Which rate is "
            "zero at the moment when the hares turn?",
            "b": "The lynx turn where y' = 0, and the hares where x' = 0. Can both hold at one "
            "point of a loop?",
            "d": "That moment does come once in each cycle. But do the hares then have a trough, "
            "or a peak? Look at the sign of d*x - c.",
        },
        wording={
            "a": "They are at their very fewest too.",
            "b": "They are at their most numerous, and about to fall.",
            "c": "They are at their equilibrium level, and falling.",
            "d": "They are at their equilibrium level, and growing.",
        },
    ),
    hints=[
        "At a trough the hares are neither rising nor falling. Which line is the state on?",
        "A loop crosses that line twice. At the crossing with fewer hares, is x above c/d or "
        "below it?",
    ],
    moral="The hares recover while the lynx are still starving: that is the lag.",
)

ORIGIN = Question(
    "origin",
    1,
    Number(
        "exp(a*T), exp(-c*T)",
        {
            "exp(a*T), exp(c*T)": "That is the handout's forecast, with the origin as a source. "
            "Would lynx with almost nothing to eat multiply? Expand the bracket in y'.",
            "exp(-a*T), exp(c*T)": "You have mended the wrong species. What do a few hares do "
            "when hardly anything hunts them?",
            "a, -c": "Those are rates. What does a steady rate do to a population in T years?",
            "a*T, -c*T": "A population cannot be multiplied by a negative number. You have each "
            "rate times the time. Where does that product stand in the solution of z' = k*z?",
            "exp(a), exp(-c)": "Those are the factors for one year. The forecast is for T years.",
            "exp(a*T), -exp(c*T)": "The hares are right. But that would leave a negative number "
            "of lynx. Solve their linear equation, and see where its sign ends up.",
            "1 + a*T, 1 - c*T": "That follows each tangent for the whole time, like one long "
            "Euler step. Solve the two linear equations exactly.",
        },
        names="hares|x|prey, lynx|y|predators",
        units="times, times",
    ),
    hints=[
        "Multiply out both brackets. Near the origin, the terms in x*y are tiny.",
        "Each equation that remains has the form z' = k*z, so z is multiplied by exp(k*T).",
    ],
    given="a c T",
    moral="One direction grows and the other shrinks: the origin is a saddle, not a source.",
)

FIELDWORK = Question(
    "fieldwork",
    2,
    Number(
        "ln(2)/T_double, ln(2)/(T_double*Y), ln(2)/T_half, ln(2)/(T_half*X)",
        {
            "1/T_double, 1/(T_double*Y), 1/T_half, 1/(T_half*X)": "With those rates, the hares "
            "would grow by a factor of e in the stated time. The notes say a factor of 2.",
            "2/T_double, 2/(T_double*Y), 1/(2*T_half), 1/(2*T_half*X)": "You divided each factor "
            "by its time. But growth compounds. Solve x' = a*x, and ask when x has doubled.",
            "ln(2)/T_double, ln(2)/(T_double*X), ln(2)/T_half, ln(2)/(T_half*Y)": "Your a and c "
            "are right. Now set x' = 0 and cancel x. Which species' number is left?",
            "ln(2)/T_double, ln(2)/(T_double*Y), -ln(2)/T_half, -ln(2)/(T_half*X)": "The lynx do "
            "decline, but the model's equation already has the minus sign for that.",
            "ln(2)/T_double, ln(2)*Y/T_double, ln(2)/T_half, ln(2)*X/T_half": "Your a and c are "
            "right. But put your b back into a - b*y. Is that zero in the steady valley?",
        },
        names="a, b, c, d",
        units="per year, per lynx per year, per year, per hare per year",
    ),
    hints=[
        "The first two notes are each about one species alone. Solve its equation.",
        "Doubling means exp(a*T_double) = 2. The third note says that x' and y' are both zero.",
    ],
    given="T_double T_half X Y",
    moral="You found b and d without ever seeing a lynx catch a hare.",
)

CENTER = Question(
    "center",
    2,
    Choice(
        "b",
        {
            "a": "That is the handout's step: imaginary eigenvalues, so a center. They describe "
            "only the linearized system, which cannot see a cubic term. Work out H'.",
            "c": "For that, orbits would have to climb the bowl of H. Check the sign of your H', "
            "on both sides of x = 1.",
            "d": "Near (1, 1) the new term is tiny, and a plot may look closed. But a loop must "
            "bring H back to exactly its old value. Can it?",
        },
        wording={
            "a": "They are all closed loops, as the handout says.",
            "b": "They all spiral in toward the equilibrium.",
            "c": "They all spiral out, away from the equilibrium.",
            "d": "The smallest are closed loops, and only wider ones spiral.",
        },
    ),
    hints=[
        "The handout's Jacobian and eigenvalues are right. Is its last sentence?",
        "Use the chain rule: H' = (1 - 1/x)*x' + (1 - 1/y)*y'. Most of it cancels.",
        "Factor what is left. Does it ever change sign?",
    ],
    moral="Two models with one Jacobian have different fates, so imaginary eigenvalues cannot "
    "prove a center.",
)

REPORT = Question(
    "report",
    3,
    Written(
        {
            "Says that shrinking swings must be the solver's error, because H is constant along "
            "a true orbit, so that every cycle repeats the first.": 1,
            "Proposes a test that would show it: watch H along the run, or tighten the "
            "tolerances and see whether the result changes.": 1,
            "Says that a deep trough can be a correct solution, but that less than one hare "
            "means extinction, which a model of continuous numbers cannot show.": 1,
        }
    ),
    hints=[
        "For each claim, ask two things. Does the model really do that? Would animals?",
        "What do you know about every orbit of this model, without any computer? And what does "
        "its x stand for?",
    ],
)

STAGGER = Question(
    "stagger",
    2,
    Function(
        _stagger,
        {
            _together: "Your predators respond to the old number of prey. That is Euler's method "
            "in logarithms, and it still spirals out. Which prey should the second move use?",
            _predators_first: "You move the predators first. That is a sound method too, but "
            "the question asks for the other order.",
            _no_logs: "The order is right, but you step x and y themselves, so a long step can "
            "make them negative. Step their logarithms.",
            _whole_rates: "You move ln x at the rate x', and ln y at the rate y'. By the chain "
            "rule, what is the rate of a logarithm?",
            _log_as_prey: "The hares are right. But your lynx respond to the logarithm of the "
            "hares, and they need the number itself.",
            lambda *v: [math.log(z) for z in _stagger(*v)]: "Those are the new logarithms. Turn "
            "them back into populations.",
        },
        trials=[
            (3.0, 2.0, 0.5, 1.0, 0.25, 0.5, 0.1),
            (8.0, 5.0, 0.1, 0.8, 0.2, 0.4, 0.2),
            (0.5, 9.0, 1.0, 0.6, 0.3, 0.9, 0.15),
            (120.0, 40.0, 0.02, 1.5, 0.01, 0.7, 0.03),
            (2, 1, 2, 1, 0.75, 3, 0.25),
            (0.04, 0.02, 0.3, 2.5, 4.0, 1.2, 6.0),
        ],
    ),
    hints=[
        "The rate of ln x is x'/x. Write it, and y'/y, from the model.",
        "Add dt times that rate to np.log(x), and undo the logarithm with np.exp. Then do the "
        "same for y, with the x that you have just found.",
    ],
    moral="Run the next cell to see what so small a change does for H.",
)

RELEASE = Question(
    "release",
    3,
    Number(
        lambda n: (_best(n), _far_side(n) - n.y0),
        {
            lambda n: (_best(n), 2 * _best(n)): "The first is right. The second would be, if the "
            "bowl were symmetric about its lowest point. Is it?",
            lambda n: (n.a / n.b, _far_side(n)): "Those are the lynx in the reserve after each "
            "release. Some of them were there already.",
            lambda n: (_best(n), _far_side(n)): "The first is right. The second counts all the "
            "lynx, and not only those released.",
            lambda n: (_best(n), 0): "The first is right. Releasing none does leave H as it was, "
            "but your equation has another root. Search beyond the best release.",
        },
        names="best, limit",
        units="lynx, lynx",
        bounds=", >",
    ),
    hints=[
        "A release of r moves the state straight up, to (x0, y0 + r). A lower H means a smaller "
        "loop. Which terms of H change?",
        "The change is b*r - a*ln(1 + r/y0). Sketch it against r. You need its lowest point, and "
        "its second zero.",
        "For the zero, write the change as a Python function of r. Give brentq the best release "
        "as low, and something large, such as 100, as high.",
    ],
    given="a b c d x0 y0",
    moral="The bowl is steep toward zero and gentle beyond, so there is room to overshoot.",
)

SURPLUS = Question(
    "surplus",
    3,
    FirstIntegral(
        "g*ln(D + x) - c*ln(x) + b*y - a*ln(y)",
        {
            "g*x - c*ln(x) + b*y - a*ln(y)": "That is the lesson's H with g for d. It belongs to "
            "a birth term g*x*y. Separate the variables again, with the new term.",
            "g*ln(D + x) - c*ln(x) - b*y + a*ln(y)": "Both integrals are right. But they stood on "
            "opposite sides of an equation. What happens to one as you bring it across?",
            "g*x/(D + x) - c*ln(x) + b*y - a*ln(y)": "Check the term in g by differentiating it. "
            "D + x is not a constant, so it cannot stay outside the integral.",
            "g*(x - D*ln(D + x)) - c*ln(x) + b*y - a*ln(y)": "Check the term in g. When you "
            "separated the variables, did you divide it by x, as you did the term in c?",
            "g*(x - D*ln(D + x)) - c*x + b*y^2/2 - a*y": "You integrated the two brackets, but "
            "lost the factors x and y in front of them. They belong in dy/dx too.",
        },
        letters="x y a b c g D",
    ),
    hints=[
        "Factor both rates, and divide y' by x' to get the slope of an orbit.",
        "Put everything with y on one side and everything with x on the other. In the term with "
        "g, a factor x cancels.",
        "Integrate each side, and subtract one from the other.",
    ],
    moral="It worked because each rate is a function of x times a function of y.",
)

HERD = Question(
    "herd",
    3,
    Formula(
        "[[a/2, -b*c/d], [a*d/(2*b), 0]]",
        {
            "[[0, -b*c/d], [a*d/b, 0]]": "That is the classic model's matrix. If you did use the "
            "new equations, check the derivative of sqrt(x).",
            "[[0, -b*c/d], [a*d/(2*b), 0]]": "Look again at the top left. It was zero in the "
            "lesson because x' was x times a bracket with no x in it. Is that still so?",
            "[[a, -b*c/d], [a*d/(2*b), 0]]": "Look again at the top left. The kills depend on x "
            "too, so they have a part in that derivative.",
            "[[a - b*y/(2*sqrt(x)), -b*sqrt(x)], [d*y/(2*sqrt(x)), d*sqrt(x) - c]]": "That is the "
            "Jacobian at any point. Now find the equilibrium, and put it in for x and y.",
            "[[a - a/(2*sqrt(c/d)), -b*sqrt(c/d)], [a*d/(2*b*sqrt(c/d)), d*sqrt(c/d) - c]]": "Your "
            "derivatives are right, but you took them at the classic model's equilibrium. Does "
            "this model stand still there?",
        },
        letters="a b c d x y",
    ),
    hints=[
        "Find the equilibrium first. y' = 0 gives sqrt(x), and then x' = 0 gives y.",
        "Differentiate before you substitute. The derivative of sqrt(x) is 1/(2*sqrt(x)).",
        "Both entries of the first column hold y/sqrt(x), which is simple at the equilibrium.",
    ],
    moral="The trace and the determinant are positive, so herding makes the balance unstable.",
)

EPIDEMIC = Question(
    "epidemic",
    3,
    Number(
        _peak,
        {
            "gamma/beta": "That is S at the moment of the peak. Now find the I that goes with it "
            "on your orbit.",
            "S0 + I0 - gamma/beta": "That counts everyone who has fallen ill by the time of the "
            "peak. Some of them have recovered by then.",
            lambda n: _peak(n) - n.I0: "Nearly. When you fixed the constant from the start, did "
            "you count those who were already ill?",
            lambda n: _peak(n, lambda z: -math.log(z)): "That is more people than have fallen ill "
            "by then. Check the sign of the logarithm.",
            lambda n: _peak(n, math.log10): "Check the base of your logarithm. The integral of "
            "1/S is the natural one, np.log.",
        },
        units="people",
    ),
    hints=[
        "At the peak I' = 0. That tells you S at that moment, but not yet I.",
        "Divide I' by S', and integrate, to get a quantity that keeps its value.",
        "That quantity is the same at the start and at the peak. Solve for I.",
    ],
    given="beta gamma S0 I0",
    moral="A first integral tells you how high without telling you when, and needs no closed loop.",
)

SET = QuestionSet(
    [CENSUS, ORIGIN, FIELDWORK, CENTER, REPORT, STAGGER, RELEASE, SURPLUS, HERD, EPIDEMIC],
    numbers={
        "a": (0.9, 0.6, 0.7, 1.1, 1.2),
        "b": (0.15, 0.1, 0.12, 0.16),
        "c": (0.45, 0.3, 0.35, 0.55),
        "d": (0.25, 0.2, 0.3),
        "T": (2, 1.5, 2.5, 3),
        "T_double": (0.75, 0.5, 0.8, 1.25),
        "T_half": (1.5, 1.75, 2, 2.5),
        "X": (40, 30, 45, 50, 60),
        "Y": (8, 5, 6, 12),
        "x0": (4, 3.5, 5, 6),
        "y0": (2.5, 1.5, 1.8, 2.2),
        "beta": (0.0005, 0.0004, 0.0006, 0.0007),
        "gamma": (0.2, 0.15, 0.25),
        "S0": (1000, 900, 1100, 1200),
        "I0": (25, 20, 30, 35),
    },
    sound=_sound,
)
