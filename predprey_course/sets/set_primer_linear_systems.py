"""The self-checks of solutions/primer_linear_systems."""

import itertools
import math
from collections.abc import Iterable

from ..checks.formulas import Formula
from ..checks.functions import Function
from ..checks.namespace import Params
from ..checks.numbers import Number
from ..checks.question import Question, QuestionSet
from ..checks.words import Choice, Written


def _verdict(j11: float, j12: float, j21: float, j22: float) -> str:
    trace, det = j11 + j22, j11 * j22 - j12 * j21
    if trace > 0 or det < 0:
        return "unstable"
    return "stable" if trace < 0 and det > 0 else "undecided"


def _verdict_but(trace: int, det: int, word: str) -> object:
    """The right function, except that it says `word` where the trace and det have these signs."""

    def mistaken(j11: float, j12: float, j21: float, j22: float) -> str:
        signs = [(value > 0) - (value < 0) for value in (j11 + j22, j11 * j22 - j12 * j21)]
        return word if signs == [trace, det] else _verdict(j11, j12, j21, j22)

    return mistaken


def _verdict_timid(j11: float, j12: float, j21: float, j22: float) -> str:
    """Gives up whenever the trace or the determinant is zero."""
    if j11 + j22 == 0 or j11 * j22 == j12 * j21:
        return "undecided"
    return _verdict(j11, j12, j21, j22)


def _spread(n: Params) -> float:
    """How far apart the rivals' two eigenvalues lie."""
    return math.sqrt((n.j11 - n.j22) ** 2 + 4 * n.j12 * n.j21)


def _slopes(n: Params) -> dict[str, float]:
    """The slope of the saddle's incoming line, and those that are taken for it."""
    incoming, outgoing = ((n.j22 - n.j11 + sign * _spread(n)) / 2 for sign in (-1, 1))
    return {
        "incoming": incoming / n.j12,
        "outgoing": outgoing / n.j12,
        "transposed": incoming / n.j21,
        "upside down": n.j12 / incoming,
        "u at rest": -n.j11 / n.j12,
    }


def _apart(values: Iterable[float]) -> bool:
    return all(abs(a - b) > 0.1 for a, b in itertools.combinations(values, 2))


def _sound(n: Params) -> bool:
    """A saddle with whole eigenvalues, a clearly damped spring, and slips that differ in both."""
    damping = n.gamma / (2 * math.sqrt(n.m * n.k))
    if not (0.3 < damping < 0.7 and n.j11 * n.j22 < n.j12 * n.j21 and _spread(n).is_integer()):
        return False
    frictionless = math.sqrt(n.k / n.m)
    omega = frictionless * math.sqrt(1 - damping**2)
    periods = [math.tau / omega, math.tau / frictionless, math.pi / omega, omega]
    slopes = _slopes(n)
    unscaled = slopes["incoming"] / n.u0
    return _apart([*slopes.values(), unscaled]) and _apart(periods)


SIGNS = Question(
    "signs",
    1,
    Choice(
        "b",
        {
            "a": "Try very weak links between the species, and a different crowding for each. "
            "The matrix is then nearly diagonal. Are its eigenvalues complex?",
            "c": "A saddle needs a negative determinant. Work out the sign of each of its two "
            "products, and mind the minus between them.",
            "d": "A spiral grows when the trace is positive. Which entries make up the trace?",
        },
        wording={
            "a": "It is a stable spiral, whatever the sizes are.",
            "b": "It is stable, but it may be a node or a spiral.",
            "c": "It is a saddle if j_12 and j_21 are large enough in size.",
            "d": "It is an unstable spiral if j_12 and j_21 are large enough in size.",
        },
    ),
    hints=[
        "What do the four signs tell you about the trace? And about the determinant?",
        "Find that region of the trace-determinant plane. Do the signs also fix which side of "
        "the parabola you are on?",
    ],
    moral="Here the signs settle stability. The sizes decide only whether the return swings.",
)

REACTION = Question(
    "reaction",
    2,
    Formula(
        "[[B - 1, A^2], [-B, -A^2]]",
        {
            "[[-B - 1, 0], [B, 0]]": "That is the handout's. The term x^2*y is tiny near (0, 0). "
            "Is that where the equilibrium is?",
            "[[B - 1, -B], [A^2, -A^2]]": "Your rows and columns have traded places. The first "
            "row holds both derivatives of the first equation.",
            "[[2*x*y - B - 1, x^2], [B - 2*x*y, -x^2]]": "Those derivatives are right at every "
            "point. Now evaluate them at the equilibrium, so that only A and B remain.",
            "[[-1, A^2], [0, -A^2]]": "The second column is right. Differentiate x^2*y with "
            "respect to x once more, slowly.",
            "[[-B - 1, A^2], [B, -A^2]]": "The second column is right. The first is still the "
            "handout's. Does x^2*y change when x does?",
            "[[B + 1, A^2], [-B, -A^2]]": "Only the top left entry is wrong. The minus sign in "
            "front of (B + 1) acts on both of its terms.",
        },
        letters="A B x y",
    ),
    hints=[
        "What is small near an equilibrium: x and y themselves, or their displacements?",
        "Take all four partial derivatives, with every term kept. Then put in the equilibrium.",
    ],
    moral="Linearizing drops products of displacements, and not products of the variables.",
)

RIVALS = Question(
    "rivals",
    2,
    Number(
        lambda n: n.u0 * _slopes(n)["incoming"],
        {
            lambda n: n.u0 * _slopes(n)["outgoing"]: "That start lies on an eigenvector. But "
            "which way does an orbit move along that one? Look at its eigenvalue.",
            lambda n: n.u0 * _slopes(n)["transposed"]: "Check whether j12 and j21 have traded "
            "places. Multiply your start by J: is the result a multiple of the start?",
            lambda n: n.u0 * _slopes(n)["upside down"]: "Your slope is upside down. Which entry "
            "of the eigenvector belongs to u, and which to v?",
            lambda n: _slopes(n)["incoming"]: "That would be right if the flood had raised the "
            "first species by 1. Where does your start use u0?",
            lambda n: n.u0 * _slopes(n)["u at rest"]: "That makes u' zero for a moment, but v "
            "still moves. Along which lines does an orbit keep its direction?",
        },
    ),
    hints=[
        "Every solution is a sum of two exponential terms. Which of them must be missing?",
        "Find the eigenvalues, and the eigenvector of the one that you want to keep.",
        "Scale that eigenvector so that its first entry is u0.",
    ],
    given="j11 j12 j21 j22 u0",
    moral="One exact value works, and any error grows. That is why a saddle counts as unstable.",
)

_PERIOD, _CRITICAL = "4*pi*m/sqrt(4*m*k - gamma^2)", "2*sqrt(m*k)"
SPRING = Question(
    "spring",
    3,
    Number(
        f"{_PERIOD}, {_CRITICAL}",
        {
            f"2*pi*sqrt(m/k), {_CRITICAL}": "The second is right. The first is the period with "
            "no friction. Does gamma appear in the imaginary part of the eigenvalues?",
            f"2*pi*m/sqrt(4*m*k - gamma^2), {_CRITICAL}": "The second is right. The first is "
            "too short. Did you divide the root in the eigenvalues by the denominator too? And "
            "did you time the swing from a maximum to a maximum?",
            f"sqrt(4*m*k - gamma^2)/(2*m), {_CRITICAL}": "The second is right. The first is the "
            "rate of turning, in radians per second. How long does one turn take?",
            f"{_PERIOD}, 2*sqrt(k/m)": "The first is right. The second is the size that the "
            "trace must reach. Which gamma gives that trace?",
            f"{_PERIOD}, 4*m*k": "The first is right. For the second, put your value back under "
            "the root in the eigenvalues. Does that make it zero?",
            "4*pi/sqrt(4*k - gamma^2), 2*sqrt(k)": "The mass has gone missing. Solve for u'' "
            "before you read off the matrix.",
        },
        names="period|T, critical|gamma",
        units="seconds, kg per second",
    ),
    hints=[
        "The first equation is u' = v. For the second, v' is u'', which the law of motion gives.",
        "Find the trace and the determinant, and from them the eigenvalues. Which part of an "
        "eigenvalue sets the turning?",
        "The swinging stops where a spiral becomes a node: on the parabola of the "
        "trace-determinant plane.",
    ],
    given="m gamma k",
    moral="Friction slows the swings as well as shrinking them, until they stop altogether.",
)

DRUG = Question(
    "drug",
    3,
    Formula(
        "D*k1*(exp(-k2*t) - exp(-k1*t))/(k1 - k2)",
        {
            "D*(exp(-k2*t) - exp(-k1*t))": "The exponentials are right, but not their size. At "
            "t = 0, does your v rise as fast as the second equation says?",
            "D*k1*(exp(-k1*t) - exp(-k2*t))/(k1 - k2)": "Yours is a negative amount of drug. "
            "Check the signs in the eigenvector that has two nonzero entries.",
            "D*k1*exp(-k1*t)/(k2 - k1)": "That is the part along one eigenvector. Is it zero at "
            "t = 0, when the blood holds no drug yet?",
            "D*exp(-k2*t)": "That is an injection straight into the blood. This dose starts in "
            "the gut, so the start is a mix of both eigenvectors.",
            "D*exp(-k1*t)": "That is u, the amount in the gut. The question asks for the amount "
            "in the blood.",
            "D*k1*(exp(k2*t) - exp(k1*t))/(k1 - k2)": "Your exponentials grow, and yet the "
            "drug only drains away. Check the signs of the eigenvalues.",
            "D*(1 - exp(-k1*t))": "That is all that has left the gut. Does it all stay in the "
            "blood?",
        },
        letters="t",
    ),
    hints=[
        "Write down J. One corner is zero, so you can read off the eigenvalues.",
        "Find an eigenvector for each. One of them lies along an axis.",
        "Write the start (D, 0) as a combination of the two, and give each part its exponential.",
    ],
    given="D k1 k2",
    moral="Even at a stable node, a variable can rise a long way before it falls.",
)

VERDICT = Question(
    "verdict",
    3,
    Function(
        _verdict,
        {
            _verdict_but(0, 1, "stable"): "One case is left: a purely imaginary pair. Can the "
            "terms that linearization drops push such orbits outward?",
            _verdict_but(-1, 0, "stable"): "One case is left: a negative trace with a zero "
            "determinant. What are the eigenvalues then, and does each of them pull inward?",
            _verdict_but(1, 0, "undecided"): "One case is left: a positive trace with a zero "
            "determinant. One eigenvalue is zero. What does the other one do?",
            _verdict_but(0, -1, "undecided"): "One case is left: a zero trace with a negative "
            "determinant. Work out the eigenvalues. Are they imaginary?",
            _verdict_timid: "You give up whenever the trace or the determinant is zero. Work out "
            "the eigenvalues in each of those cases. Can one have a positive real part?",
            lambda *J: _verdict(*J).replace("undecided", "unstable"): "You call everything "
            "unstable that is not proved stable. Which theorem proves instability, and what does "
            "it ask of the eigenvalues?",
            _verdict_but(-1, -1, "stable"): "A negative trace says only that the eigenvalues "
            "have a negative sum. Must each of them be negative?",
        },
        trials=[
            (-3, 1, 1, -2),
            (1, -2, 3, -2),
            (2, -3, 2, -1),
            (3, 1, 1, 2),
            (-1, 3, 2, -2),
            (2, 1, 1, -1),
            (1, -2, 1, -1),
            (1, 2, 2, -1),
            (-1, 2, 1, -2),
            (1, 2, 1, 2),
            (0, 1, 0, 0),
            (0, 0, 0, 0),
            (-0.5, 0, 0, -0.25),
            (-2, 1, 0, -2),
            (1, 0, 0, 1),
            (0, 1, -2, -1),
            (-3, 4, -2, 1),
            (-1, -3, 1, 2),
            (-2, 0, 0, 1),
            (1, -2, -3, 1),
            (0, 1, 1, 0),
            (0, -1, 4, 0),
            (0, 0, 0, -1),
            (1, -1, 2, -2),
            (2, 1, -2, -1),
            (2, -4, 1, -2),
            (-1 / 256, 1 / 64, -1 / 64, 0),
            (0, 1, -1, 1 / 256),
            (-1, 0, 0, 1 / 256),
        ],
    ),
    hints=[
        "The trace and the determinant can each be negative, zero or positive. Make a table of "
        "the nine cases, with the signs of the eigenvalues' real parts in each.",
        "One positive real part is enough for one verdict. Another needs both to be negative. "
        "What can you say of the cases that remain?",
    ],
    moral="Linearization is silent only on the edge of the stable quarter.",
)

FOREVER = Question(
    "forever",
    3,
    Written(
        {
            "Says that the eigenvalues are right but prove nothing: their real part is zero, so "
            "the origin is not hyperbolic, and the theorem does not apply.": 1,
            "Finds r r' = -v^4 (or the same for the energy), and concludes that r falls whenever "
            "the mass moves, so that no swing repeats.": 1,
            "Explains the plot: at so small a size the cubic term is tiny beside the linear ones, "
            "so ten turns lose too little to see.": 1,
        }
    ),
    hints=[
        "Read the linearization theorem again. What does it ask of the eigenvalues?",
        "Let r be the distance from the origin, and work out r r' = u u' + v v'.",
        "For the plot, compare the sizes of u and v^3 when both u and v are about 0.01.",
    ],
)

SET = QuestionSet(
    [SIGNS, REACTION, RIVALS, SPRING, DRUG, VERDICT, FOREVER],
    numbers={
        "j11": (-1, -2, -3, -4),
        "j12": (-2, -1, -3, -4, -5, -6),
        "j21": (-3, -1, -2, -4, -5, -6),
        "j22": (-2, -1, -3, -4),
        "u0": (4, 2, 3, 5, 6),
        "m": (2, 3, 4, 5),
        "gamma": (5, 6, 7, 8),
        "k": (12, 10, 14, 15, 18),
        "D": (200, 100, 250, 400, 500),
        "k1": (1.5, 1.2, 1.6, 1.8),
        "k2": (0.3, 0.2, 0.25, 0.4),
    },
    sound=_sound,
)
