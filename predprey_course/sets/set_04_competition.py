"""The self-checks of solutions/04_competition."""

from itertools import combinations

from ..checks.formulas import Formula
from ..checks.functions import Function
from ..checks.namespace import Params
from ..checks.numbers import Number
from ..checks.question import Question, QuestionSet
from ..checks.words import Choice, Written

_Pair = tuple[float, float]


def _crossing(K1: float, K2: float, alpha12: float, alpha21: float) -> _Pair:
    bottom = 1 - alpha12 * alpha21
    return (K1 - alpha12 * K2) / bottom, (K2 - alpha21 * K1) / bottom


def _arrival(K1: float, K2: float, alpha12: float, alpha21: float) -> _Pair:
    if alpha21 * K1 > K2:
        return K1, 0
    return (0, K2) if alpha12 * K2 > K1 else _crossing(K1, K2, alpha12, alpha21)


def _if_neither_invades(end: _Pair, K1: float, K2: float, alpha12: float, alpha21: float) -> _Pair:
    neither = alpha21 * K1 > K2 and alpha12 * K2 > K1
    return end if neither else _arrival(K1, K2, alpha12, alpha21)


def _sound(n: Params) -> bool:
    """The head start is a few animals at least, and well apart from each known mistake."""
    first, second = _crossing(n.K1, n.K2, n.alpha12, n.alpha21)
    slopes = (second / first, first / second, 1, n.K2 / n.K1, second / n.n)
    apart = all(max(pair) > 1.1 * min(pair) for pair in combinations(slopes, 2))
    return apart and n.n * second / first >= 3


KILLERS = Question(
    "killers",
    1,
    Choice(
        "c",
        {
            "a": "More kills would mean more predators if they led to more young. But d has not "
            "changed. Can a point on the predators' nullcline move left and up at once?",
            "b": "That is what happens in lesson 3, where the predators' nullcline is vertical. "
            "Is it vertical here?",
            "d": "Follow a few predators among prey at capacity. Does b appear in their growth "
            "rate?",
        },
        wording={
            "a": "There are fewer deer, and more wolves.",
            "b": "There are as many deer as before, and fewer wolves.",
            "c": "There are fewer deer, and fewer wolves.",
            "d": "It depends on the numbers: the wolves may die out.",
        },
    ),
    hints=[
        "Sketch the two slanted nullclines. Only one of them depends on b.",
        "That line turns about (K, 0). Which way? Follow the crossing along the other line.",
    ],
    moral="The crossing slides down the predators' tilted nullcline, so both numbers fall.",
)

WRONG_POINT = Question(
    "wrong_point",
    1,
    Formula(
        "-2*a, d*K - c",
        {
            "a + b*c/m, c": "Those are the handout's. With no predators present, can their "
            "crowding m matter? Find out which x and y really give the handout's matrix.",
            "-a, d*K - c": "Those belong to the lesson's logistic prey. These prey have another "
            "growth term, so differentiate it afresh.",
            "a, -c": "Those belong to the origin. The prey are at their capacity here.",
            "-2*a, -c": "One is right. In the other the predators have nothing to eat. How many "
            "prey are there at this point?",
            "-3*a, d*K - c": "One is right. In the other you lost a term: multiply out the "
            "prey's growth, and differentiate both pieces.",
            "2*a, c - d*K": "Both signs have flipped. Push the prey a little above their "
            "capacity. Should that push grow, or fade?",
        },
        letters="a b c d K m",
        shorthand={"R": "d*K/c", "Delta": "d*K - c"},
        any_order=True,
    ),
    hints=[
        "Find the Jacobian at a general point (x, y), and only then substitute.",
        "With y = 0 the matrix is triangular, so its eigenvalues are on the diagonal.",
    ],
    moral="The handout put in (0, -c/m), the equilibrium with no meaning for animals.",
)

WINDOW = Question(
    "window",
    2,
    Number(
        "g, u*v/g",
        {
            "0, g": "That is the handout's range. Try its rule on (λ + 1)(λ + 2), whose roots "
            "you know. Does the rule call that stable?",
            "0, u*v/g": "The upper end is right. But a positive determinant only rules out a "
            "saddle. The test has a second condition.",
            "g, 2*sqrt(u*v) - g": "The lower end is right. At your upper end the spiral turns "
            "into a node. Must a node be unstable?",
            "g, u*v": "The lower end is right. In the determinant, k is multiplied by the other "
            "entry on the diagonal.",
        },
        names="low|min|lower, high|max|upper",
        units="per year, per year",
        bounds=">, <",
    ),
    hints=[
        "The coefficients are right. Write each in terms of the two roots, and ask what signs "
        "they have when both roots are negative.",
        "Each of the two conditions is linear in k, and gives one end of the range.",
    ],
    given="g u v",
    moral="It is the trace that must be negative. The coefficient is minus the trace.",
)

VALLEYS = Question(
    "valleys",
    2,
    Number(
        "x1 - y1*(x2 - x1)/(y2 - y1)",
        {
            "x1": "That would be right if the predators' nullcline were vertical. But then both "
            "valleys would hold the same number of prey. Do they?",
            "x1 + y1*(x2 - x1)/(y2 - y1)": "Check a sign. The first valley's wolves get by on "
            "fewer prey than that, although they are crowded.",
            "x1 - y1*(y2 - y1)/(x2 - x1)": "The slope is upside down. You need the prey lost for "
            "each unit of predators lost.",
            "(x2 - x1)/(y2 - y1)": "That is m/d, which says how far the nullcline leans. Which "
            "ratio of parameters is the threshold for K?",
            "y1 - x1*(y2 - y1)/(x2 - x1)": "That is where your line meets the predators' axis. "
            "A capacity is a number of prey.",
        },
        units="deer",
        bounds=">",
    ),
    hints=[
        "Which nullcline is the same in both valleys? Both equilibria lie on it.",
        "Two points fix a straight line. Where on that line are the predators just vanishing?",
        "Follow the line through your two points down to y = 0.",
    ],
    given="x1 y1 x2 y2",
    moral="Two censuses trace the predators' nullcline, and its foot c/d is the threshold.",
)

BOXES = Question(
    "boxes",
    3,
    Written(
        {
            "Says that boxes lower m, and that the north wood will settle with more owls and "
            "fewer voles.": 1,
            "Says that boxes cannot save the south wood's owls: rare owls hardly feel crowding, "
            "so their decline shows dK < c, which has no m in it.": 1,
            "Proposes a measure for the south wood that raises K or d, or lowers c, and says "
            "which of these it changes.": 1,
        }
    ),
    hints=[
        "Which parameter do the boxes change, and how does that move the owls' nullcline?",
        "Write down y'/y for very few owls among voles at capacity. What does the decline tell "
        "you about it, and which parameters could change that?",
    ],
)

DULAC = Question(
    "dulac",
    2,
    Formula(
        "-a/(K*y) - d*s/(1 + s*y)^2",
        {
            "-a/(K*y)": "That is the prey's part. After you multiply the predators' rate by B, "
            "is it really free of y?",
            "-a/(K*y) - d/(1 + s*y)^2": "Nearly. The chain rule brings out a factor when you "
            "differentiate 1 + s*y.",
            "-a/(K*y) + d*s/(1 + s*y)^2": "Check the sign of the predators' part. Does "
            "1/(1 + s*y) rise or fall as y grows?",
            "a - 2*a*x/K - b*y/(1 + s*y) - c + d*x/(1 + s*y)^2": "That is the divergence of the "
            "rates themselves, whose sign can vary. Multiply by B before you differentiate.",
        },
        letters="x y a b c d K s",
    ),
    hints=[
        "Divide each rate by x*y, and cancel all that you can before you differentiate.",
        "Differentiate B*f with respect to x, and B*g with respect to y. In each, only one term "
        "holds the variable.",
    ],
    moral="It is negative wherever both species are present, so there is still no cycle.",
)

MUTUALISM = Question(
    "mutualism",
    3,
    Formula(
        "b*d*K/a",
        {
            "0": "In the lesson any m would do, because more predators meant fewer prey. Here "
            "both nullclines rise. Must two rising lines cross in the quadrant?",
            "-b*d*K/a": "That is negative, so it would rule out no m. Did you keep the lesson's "
            "sign for the term b*x*y?",
            "b*c/a": "That makes the top of the formula for x* change sign. But look at the "
            "bottom of it too, and at y*. Both populations must be positive.",
            "b*d/a": "Check the plants' brake on themselves. Multiply out their growth term: "
            "what stands in front of x^2?",
        },
        letters="a b c d K",
        shorthand={"R": "d*K/c", "Delta": "d*K - c"},
        bounds=">",
    ),
    hints=[
        "Sketch the two slanted nullclines. Which has its foot farther left? What must be true "
        "of their slopes, if they are to cross above the axis?",
        "Or solve for y*, and ask when it is positive.",
        "For stability, simplify the Jacobian with the equations that the crossing satisfies, "
        "and apply the Routh–Hurwitz test.",
    ],
    moral="The product of the two brakes must beat the product of the two benefits.",
)

JARS = Question(
    "jars",
    1,
    Choice(
        "b",
        {
            "a": "That would follow if the capacities were equal. But each α depends on the "
            "units: count one species in dozens, and see what becomes of the two.",
            "c": "The growth rates bend the border between the two outcomes. Do they appear in "
            "either condition for invasion?",
            "d": "Unequal capacities move the two thresholds for invasion. Could large enough "
            "α's not exceed them all the same?",
        },
        wording={
            "a": "Both alpha_12 and alpha_21 are greater than 1.",
            "b": "The product alpha_12 alpha_21 is greater than 1.",
            "c": "The growth rates a_1 and a_2 are equal, or nearly so.",
            "d": "The capacities K_1 and K_2 are equal, or nearly so.",
        },
    ),
    hints=[
        "Which of the four cases lets the start pick the winner?",
        "Write down that case's two inequalities. Which option follows from them, whatever the "
        "capacities are?",
    ],
    moral="Each α depends on the units of counting, and their product does not.",
)

ARRIVAL = Question(
    "arrival",
    3,
    Function(
        _arrival,
        {
            _crossing: "Yours always returns the crossing of the two lines, even when it has a "
            "negative population. Ask first whether the newcomers can grow at all.",
            lambda *v: _if_neither_invades(_crossing(*v), *v): "Three of the four cases are "
            "right. When neither species can invade, what kind of point is the crossing? And "
            "where does this orbit start?",
            lambda *v: _if_neither_invades((0, v[1]), *v): "Three of the four cases are right. "
            "When neither species can invade, the start decides. Who is there first?",
            lambda K1, K2, alpha12, alpha21: _arrival(K1, K2, alpha21, alpha12): "Your two α's "
            "have traded places. Which is the effect on the newcomers, of the residents?",
            lambda K1, K2, alpha12, alpha21: (
                (K1, 0) if alpha21 * K1 > K2 else _crossing(K1, K2, alpha12, alpha21)
            ): "Yours is right when the newcomers fail. When they succeed, is there always room "
            "left for the residents?",
            lambda K1, K2, alpha12, alpha21: (K1, 0) if alpha21 * K1 > K2 else (0, K2): "Yours is "
            "right when the newcomers fail. When they succeed, must they drive the residents out?",
            lambda K1, K2, alpha12, alpha21: (
                (K1, 0)
                if alpha21 > 1
                else ((0, K2) if alpha12 > 1 else _crossing(K1, K2, alpha12, alpha21))
            ): "You compare each α with 1, which is right when the capacities are equal. Write "
            "down a rare species' growth rate per head when they are not.",
        },
        trials=[
            (1, 1, 0.5, 0.25),
            (1, 1, 0.5, 3),
            (1, 1, 3, 0.5),
            (1, 1, 2, 3),
            (500, 200, 1.5, 0.2),
            (500, 200, 1.5, 0.5),
            (500, 200, 4, 0.3),
            (500, 200, 3, 0.6),
            (100, 400, 0.1, 2),
            (100, 400, 0.5, 3),
            (100, 400, 0.5, 5),
            (0.7, 0.3, 1.3, 0.428),  # this and those below: near a border, or α12*α21 misleads
            (0.7, 0.3, 1.3, 0.429),
            (90, 70, 1.6, 0.777),
            (90, 70, 1.6, 0.778),
            (60, 20, 0.4, 0.7),
            (30, 80, 0.6, 0.9),
            (30, 80, 1.4, 1.2),
            (0.13, 0.47, 0.276, 1.9),
            (0.13, 0.47, 0.277, 1.9),
        ],
    ),
    hints=[
        "Ask first whether the newcomers grow while they are rare. If not, you are done.",
        "If they do, ask whether species 1 could come back from being rare. That tells you "
        "whether it is lost or stays.",
        "When both stay, solve the equations of the two slanted nullclines together.",
    ],
    moral="A resident that cannot be invaded stays, even if it could not have invaded its rival.",
)

_SLOPE = "((alpha21*K1 - K2)/(alpha12*K2 - K1))"
HEAD_START = Question(
    "head_start",
    3,
    Number(
        f"n*{_SLOPE}",
        {
            "n": "The diagonal is the border for evenly matched species. These have equal growth "
            "rates, but are they alike in everything else?",
            "n*K2/K1": "That fills the same share of each capacity. But the two species also "
            "harm each other unequally, so the α's must matter.",
            "(alpha21*K1 - K2)/(alpha12*alpha21 - 1)": "That is species 2's level at the saddle. "
            "The separatrix passes through the saddle, but it is not a level line.",
            f"n/{_SLOPE}": "Your ratio is upside down. Is it N2/N1, or N1/N2?",
        },
        units="animals",
        bounds=">",
    ),
    hints=[
        "The ratio N2/N1 rises when N2'/N2 is larger than N1'/N1. Write out the difference.",
        "With equal growth rates the constant terms cancel. So the sign of the difference "
        "depends on the ratio alone.",
        "Find the ratio at which the difference is zero. A larger one grows, and a smaller one "
        "shrinks.",
    ],
    given="K1 K2 alpha12 alpha21 n",
    moral="With equal growth rates, the separatrix is the line from the origin through the saddle.",
)

SET = QuestionSet(
    [KILLERS, WRONG_POINT, WINDOW, VALLEYS, BOXES, DULAC, MUTUALISM, JARS, ARRIVAL, HEAD_START],
    numbers={
        "g": (0.4, 0.2, 0.25, 0.3, 0.5),
        "u": (1.5, 1.2, 1.8, 2),
        "v": (0.8, 0.7, 0.9),
        "x1": (5, 4, 6),
        "y1": (2, 3),
        "x2": (8, 7, 9),
        "y2": (10, 9, 11, 12),
        "K1": (500, 400, 600),
        "K2": (200, 250, 300),
        "alpha12": (4, 3.5, 4.5, 5),
        "alpha21": (1.2, 0.9, 1.5, 1.8),
        "n": (20, 10, 15, 30),
    },
    sound=_sound,
)
