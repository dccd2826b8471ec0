"""The self-checks of solutions/06_discrete."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..checks.formulas import Formula
from ..checks.functions import Function
from ..checks.namespace import Params
from ..checks.numbers import Number
from ..checks.question import Question, QuestionSet
from ..checks.words import Choice, Written


def _by_test(shrinks: Callable[[complex], bool]) -> Callable[[Any], str]:
    """A classifier that counts the eigenvalues which pass a test."""

    def verdict(J: Any) -> str:
        count = sum(shrinks(complex(value)) for value in np.linalg.eigvals(J))
        return ("source", "saddle", "sink")[count]

    return verdict


def _lean_years(n: Params) -> float:
    linear, square = (1 - n.u) * (n.high + n.low), n.high * n.low
    return (math.sqrt(linear**2 + 4 * square * n.u * (2 - n.u)) - linear) / (2 * square)


def _sound(n: Params) -> bool:
    ants_settle_alone = 0.6 < 1 - n.m + n.s * n.K / n.f < 1.8
    slips_differ = abs(n.s * (n.K - 1) / n.f - 1) > 0.03  # a lost K must not look like a lost 1
    # Above 1.93 the ants' two-season cycle is unstable. Below 1.7, any average is nearly right.
    return ants_settle_alone and slips_differ and 1.7 < n.high / n.low < 1.9


LONG_RUN = Question(
    "long_run",
    1,
    Choice(
        "b",
        {
            "a": "0.5 is the greater of the two numbers, but does its part last longer? Work out "
            "the tenth power of each.",
            "c": "Look at the formula for the displacement after n seasons. Do both of its terms "
            "fade at the same pace? And what kind of eigenvalues make an orbit turn?",
            "d": "A positive eigenvalue means growth in a flow. In a map, what happens to a "
            "number that is multiplied by 0.5 again and again?",
        },
        wording={
            "a": "It creeps toward the fixed point from one side, nearly along xi_1.",
            "b": "It closes in by hops across the fixed point, nearly along xi_2.",
            "c": "It winds in around the fixed point, and passes xi_1 and xi_2 in turn.",
            "d": "It moves away from the fixed point on one side, nearly along xi_1.",
        },
    ),
    hints=[
        "Write the displacement after n seasons as a sum of two terms, one for each eigenvector.",
        "Work out the power in each term for n = 10 and for n = 11. Compare sizes, then signs.",
    ],
    moral="The eigenvalue of the largest size has the last word, and its sign sets the rhythm.",
)

_TRAPPED, _BREAK_EVEN = "(1 - h)*((1 - u)*Q + v*P*Q)", "(u + h/(1 - h))/v"
TRAPPERS = Question(
    "trappers",
    2,
    Formula(
        f"{_TRAPPED}, {_BREAK_EVEN}",
        {
            "(1 - h)*((1 - u)*Q + P*Q), u + h/(1 - h)": "That keeps the handout's slip. Its "
            "level of prey is a pure number, with no unit. And would predators that raise twice "
            "as many young need just as many ants?",
            f"{_TRAPPED}, u + h/(1 - h)": "Your map is mended, but your level of prey still comes "
            "from the handout's. Solve your own equation.",
            f"{_TRAPPED}, u/v": "Your map is right. But at that level of prey the births only "
            "make up for natural deaths. What makes up for the traps?",
            f"{_TRAPPED}, (u + h)/v": "Your map is right. But the two shares that are lost do not "
            "simply add, since the traps take from what the season leaves. Solve your own "
            "equation for P.",
            "(1 - u - h)*Q + v*P*Q, (u + h)/v": "Your trappers take a share of the old count, and "
            "spare the young. These come after the breeding. That step of the handout was sound.",
            "(1 - h)*(-u*Q + v*P*Q), (u + 1/(1 - h))/v": "You have used the change over a season "
            "as if it were the new count. Where are the predators that you began with?",
        },
        letters="P Q h u v r s K",
        names="Q_next, P_star",
    ),
    hints=[
        "Work out Q + ΔQ yourself, and compare it with the handout's, term by term.",
        "At coexistence the next count equals Q, and Q is not zero. Divide by it, and solve for P.",
    ],
    moral="The handout lost v. Checking the units of each term catches such a slip at once.",
)

VERDICT = Question(
    "verdict",
    2,
    Function(
        _by_test(lambda value: abs(value) < 1),
        {
            _by_test(lambda value: value.real < 1): "That is the handout's test. Multiply a "
            "displacement by -2 a few times. Does it die away?",
            _by_test(lambda value: value.real < 0): "That is the test for a flow, where "
            "displacements go as exp(λt). How do they go in a map?",
            _by_test(lambda value: abs(value.real) < 1): "Yours is right for real eigenvalues. "
            "But try 0.8 + 0.9j in Python: do its powers shrink?",
            _by_test(lambda value: abs(value) > 1): "Your sinks and sources have traded places. "
            "Which of the two draws orbits in?",
            lambda J: "sink" if max(abs(np.linalg.eigvals(J))) < 1 else "source": "You find "
            "every sink, but you call all the rest sources. What if one part of a displacement "
            "shrinks while the other grows?",
            lambda J: "sink" if abs(np.linalg.det(J)) < 1 else "source": "The determinant gives "
            "the size of a complex pair. But two real eigenvalues can differ in size. Does their "
            "product tell you whether both are small?",
            lambda J: (
                "sink"
                if max(abs(np.linalg.eigvals(J))) < 1
                else "source"
                if abs(np.linalg.det(J)) > 1
                else "saddle"
            ): "You find every sink. But if the product of two eigenvalues is large, must "
            "both be? Try 4 and 0.5.",
        },
        trials=[
            (np.array(J, dtype=float),)
            for J in (
                [[0.5, 0], [0, 0.2]],
                [[-2, 0], [0, 0.5]],
                [[0.5, 1], [0, -1.2]],
                [[1.5, 0], [1, 3]],
                [[-1.5, 1], [0, -3]],
                [[-2, 0], [1, 1.1]],
                [[-0.9, 2], [0, -0.3]],
                [[0.8, -0.9], [0.9, 0.8]],
                [[0.6, -0.7], [0.7, 0.6]],
                [[1.2, -1], [0.5, 0.1]],
                [[0.5, 1], [0.8, 0.5]],
                [[-0.2, -2], [1, -0.2]],
                [[4, 0], [0, 0.5]],
                [[0.6, 1], [0, -3]],
                [[-0.5, 0], [2, -5]],
                [[1, 2], [2, 1.5]],
                [[0, 2], [1.5, 0]],
                [[0.7, 3], [0, -0.8]],
                [[0.9, 1], [0, 0.9]],
                [[-2, 0], [0, -2]],
                [[0, 1], [0, 0.4]],
                [[1, 2], [1, 2]],
                [[0.98, 0], [1, -0.98]],
                [[1.02, 0], [1, 0.98]],
                [[1.02, 1], [0, -1.02]],
                [[0, -0.97], [1, 0.3]],
                [[0, -1.03], [1, -1.7]],
            )
        ],
    ),
    hints=[
        "After n steps, the part of a displacement along an eigenvector has been multiplied by "
        "λ**n. For which λ, real or complex, does that tend to zero?",
        "Python's abs gives the size of a real or a complex number. Count how many of the two "
        "parts shrink: both, one or neither.",
    ],
    moral="The test is |λ| < 1: inside a circle, and not to the left of a line.",
)

CULL = Question(
    "cull",
    3,
    Number(
        "1 - 3/(1 + r), r/(1 + r)",
        {
            "0, r/(1 + r)": "The upper end is right. But with no cull these ants do not settle. "
            "A slope below 1 is not enough: how negative may it be?",
            "1 - 1/(r - 1), r/(1 + r)": "The upper end is right. For the lower one you took the "
            "slope at P = K. Is K still a fixed point when ants are removed?",
            "1 - 1/(r - 1), 1": "You took the slope at P = K. Put K into the new map: does it "
            "come back unchanged?",
            "1 - 3/(1 + r), 1": "The lower end is right. But let the warden take nearly all the "
            "ants. Can the few that are left make up the loss?",
            "1 - 2/(1 + r), r/(1 + r)": "The upper end is right. At your lower end the slope is "
            "zero. Can the ants overshoot a little, and still settle?",
            "1/(1 + r), 3/(1 + r)": "Those are shares that are left alive. The question asks for "
            "the share that is removed.",
            "r - 2, r": "That subtracts h*P, a share of the old count. This cull takes a share of "
            "the ants that there are after breeding.",
        },
        names="lowest|min|lower, highest|max|upper",
        units="per season, per season",
        bounds=">, <",
    ),
    hints=[
        "Find the positive fixed point of the new map. It depends on h.",
        "Find the slope of the new map there. K drops out, and r and h appear only in the "
        "product (1 - h)*(1 + r).",
        "The slope must lie between -1 and 1. Each of these two limits gives one value of h.",
    ],
    given="r",
    moral="A moderate cull steadies the ants: they multiply more slowly, and overshoot less.",
)

INVASION = Question(
    "invasion",
    3,
    Number(
        "1 - m + s*K/f",
        {
            "s*K/f": "That puts the ants on their nullcline, as if their shortfall stood still. "
            "But it keeps pace with the predators, who multiply.",
            "s*K/f - m": "You are off by a whole number. Did you differentiate the change ΔP, "
            "where the Jacobian needs the next count?",
            "1 - m - s*K/f": "A negative r would mean ants that cannot grow. They are below "
            "their capacity: what sign does that give the displacement p?",
            "1 - m + s/f": "Check the top right entry of the Jacobian. Differentiate -s*P*Q by Q, "
            "and then put in the fixed point.",
        },
        units="per season",
    ),
    hints=[
        "The state is close to the fixed point (K, 0). Write down the Jacobian there.",
        "A displacement that keeps its direction, and is multiplied by m each season, is an "
        "eigenvector. With q = 1, what is its p?",
        "Write out the first row of J*ξ = m*ξ. The only unknown in it is r.",
    ],
    given="K s m f",
    moral="An eigenvector can be seen in the field: it is the direction in which an orbit leaves.",
)

_HOSTS, _WASPS = "g*ln(g)/((g - 1)*s*w)", "ln(g)/s"
WASPS = Question(
    "wasps",
    2,
    Formula(
        f"{_HOSTS}, {_WASPS}",
        {
            "0, 0": "That is a fixed point, but it has no animals. Divide the first equation by P "
            "to find the other.",
            f"ln(g)/((g - 1)*s*w), -{_WASPS}": "For g > 1 your wasps are negative. Check the "
            "sign where you took the logarithm.",
            f"ln(g)/((1 - g)*s*w), {_WASPS}": "Your wasps are right, but your moths are negative. "
            "Put your Q into exp(-s*Q) again, and watch the sign in the exponent.",
            f"g*ln(g)/(s*w), {_WASPS}": "Your wasps are right. But do new wasps come from the "
            "caterpillars that escape, or from those that are found?",
            f"1/(s*w), {_WASPS}": "Your wasps are right. Your moths would be right only if s*Q "
            "were tiny. Keep the whole exponential in the second equation.",
            f"ln(g)/(s*w), {_WASPS}": "Your wasps are right. But with your moths, every "
            "caterpillar would have to yield wasps. What share of them is found?",
        },
        letters="g s w",
        positive=["g - 1"],
        names="P|moths|caterpillars, Q|wasps",
    ),
    hints=[
        "At a fixed point of a map, the next counts equal the present ones. They are not zero.",
        "Divide the moths' equation by P. What is left fixes exp(-s*Q), and so Q.",
        "Put both of these into the wasps' equation, and solve it for P.",
    ],
    moral="The moths' equation fixes the number of wasps, as the prey's did in the classic model.",
)

SWINGS = Question(
    "swings",
    3,
    Formula(
        "sqrt(g*ln(g)/(g - 1))",
        {
            "1": "Swings keep their size in lesson 1's flow, but these wasps respond a season "
            "late. Find the Jacobian, and work the factor out.",
            "s*w*P": "That is the product of the two eigenvalues. How is it tied to the size of "
            "one of them?",
            "(1 + s*w*P/g)/2": "That is the real part of the eigenvalues. The swings are scaled "
            "by their whole size.",
            "sqrt(s*w*P*(1 - 1/g))": "Check your diagonal. Did you differentiate the changes in "
            "place of the next counts, or miss that the wasps' next count depends on Q?",
            "sqrt(s*w*P*(2/g - 1))": "Check the signs off the diagonal. More wasps mean fewer "
            "moths, and the determinant subtracts the product of those two corners.",
        },
        letters="g s w",
        positive=["g - 1"],
        shorthand={"P": _HOSTS, "Q": _WASPS, "P_star": _HOSTS, "Q_star": _WASPS},
        units="times per season",
    ),
    hints=[
        "Differentiate both next counts by P and by Q. Every entry of the Jacobian holds "
        "exp(-s*Q).",
        "You do not need the eigenvalues themselves. For a complex pair, the determinant alone "
        "gives their size.",
    ],
    moral="This factor is above 1 for every g > 1: the swings always grow. The solutions say why.",
)

LAKE = Question(
    "lake",
    3,
    Written(
        {
            "Says that counts which never repeat need not be chaos, since those on an invariant "
            "circle need not repeat either. Proposes to measure how a small error grows: chaos "
            "needs a positive Lyapunov exponent.": 1,
            "Says that the map's delay does not belong to animals that breed all the time. The "
            "flow of lesson 3 fits them, and it settles. Proposes to shorten the step, and see "
            "whether the swings survive.": 1,
            "Says that a negative count is a failure of the map, in which the predators eat more "
            "than there is. The extinction was put in by setting it to zero, and is no finding. "
            "Proposes a rule that stays positive, or a shorter step.": 1,
        }
    ),
    hints=[
        "Which other kind of orbit in the lesson need never land on the same spot twice?",
        "Which assumption sets the map apart from lesson 3's flow? Does it hold in this lake?",
        "Can an orbit of the flow cross an axis? Who decided that the algae were gone?",
    ],
)

LEAN_YEARS = Question(
    "lean_years",
    2,
    Number(
        _lean_years,
        {
            "2*u/(high + low)": "That makes the average of the two seasons' factors equal to 1. "
            "If a population gains 50% and then loses 50%, is it back where it began?",
            "u/sqrt(high*low)": "A product is the right idea. But multiply the predators' own "
            "factors, survivors included, and not the counts of ants.",
            "u/high": "With that gain they break even in the good season. What about the other?",
            "u/low": "With that gain they break even in the lean season. They can afford a loss "
            "then, if the good season makes up for it.",
            "1/sqrt(high*low)": "That counts only the young. Some of the parents live on too.",
        },
        units="per ant per season",
        bounds=">",
    ),
    hints=[
        "By what factor does one season multiply the predators, when there are P ants?",
        "Follow them through one good season and one lean one. At the threshold they are back "
        "where they began.",
        "That is a quadratic equation in v. Take its positive root.",
    ],
    given="u high low",
    moral="Swings in their food hurt the predators, even when the average stays the same.",
)

FRESH_FOOD = Question(
    "fresh_food",
    4,
    Formula(
        "1 - r*sigma, 4/(2*sigma + u*(1 - sigma))",
        {
            "1 - r*sigma + u*r*(1 - sigma), 4/(2*sigma - u*(1 - sigma))": "Those belong to the "
            "lesson's map. The new count of ants depends on both P and Q, so the second row of "
            "the Jacobian needs the chain rule.",
            "1 - r*sigma, 4/(2*sigma - u*(1 - sigma))": "The determinant is right, but that is "
            "the lesson's limit. Find the new trace, and watch the sign of its term in u.",
            "1 - r*sigma, 2/sigma": "The determinant is right. Either you kept the old trace, or "
            "you tested the determinant alone. Is the bottom right entry still 1? And which side "
            "of the triangle comes first?",
            "1 - r*sigma, 1/sigma": "The determinant is right, and at your r it is zero. But is "
            "that a side of the Jury triangle?",
        },
        letters="r K s u v",
        shorthand={"sigma": "u/(v*K)", "P": "u/v", "P_star": "u/v"},
        names="determinant, r_limit",
        bounds=", >",
    ),
    hints=[
        "The first row of the Jacobian is the lesson's. For the second, use the chain rule: the "
        "predators' next count depends on P and Q through the ants' next count too.",
        "At the fixed point, the second row is v*Q times the first row, plus (0, 1). Simplify "
        "with v*P = u and s*Q = r*(1 - sigma).",
        "Write down the three Jury conditions. Two of them hold for every r > 0.",
    ],
    moral="The determinant stays below 1, so this point never loses stability through the top.",
)

SET = QuestionSet(
    [LONG_RUN, TRAPPERS, VERDICT, CULL, INVASION, WASPS, SWINGS, LAKE, LEAN_YEARS, FRESH_FOOD],
    numbers={
        "r": (2.5, 2.2, 2.3, 2.4, 2.6, 2.7),
        "K": (3, 2, 2.5, 4),
        "s": (0.2, 0.25, 0.3, 0.35),
        "m": (1.4, 1.3, 1.5, 1.6),
        "f": (0.375, 0.32, 0.4, 0.45, 0.5),
        "u": (0.5, 0.45, 0.55, 0.6),
        "high": (1.2, 1.15, 1.25, 1.3),
        "low": (0.65, 0.62, 0.68, 0.7, 0.72),
    },
    sound=_sound,
)
