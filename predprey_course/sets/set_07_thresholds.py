"""The self-checks of solutions/07_thresholds."""

import math

from ..checks.formulas import Formula
from ..checks.functions import Function
from ..checks.namespace import Params
from ..checks.numbers import Number
from ..checks.question import Question, QuestionSet
from ..checks.words import Choice, Written


def _levels(a: float, A: float, K: float, E: float) -> list[float]:
    """The hunted prey's threshold and capacity, if they still have them."""
    square = (K - A) ** 2 - 4 * E * A * K / a
    return [(A + K + sign * math.sqrt(square)) / 2 for sign in (-1, 1)] if square >= 0 else []


def _destiny(start: float, a: float, A: float, K: float, E: float) -> float:
    levels = _levels(a, A, K, E)
    return levels[1] if levels and start > levels[0] else 0


def _old_threshold(start: float, a: float, A: float, K: float, E: float) -> float:
    return _destiny(K, a, A, K, E) if start > A else 0


def _never_declines(start: float, a: float, A: float, K: float, E: float) -> float:
    end = _destiny(start, a, A, K, E)
    return end if start < end else 0


SPLIT = Question(
    "split",
    1,
    Choice(
        "c",
        {
            "a": "That would be so for logistic animals. Work out the size of each new herd, and "
            "find the sign of its growth rate per head.",
            "b": "The islands are alike, and the herds start alike. What in the model could give "
            "them different fates?",
            "d": "A herd holds steady only where its rate is zero. Is either herd at such a level?",
        },
        wording={
            "a": "Both herds grow to K, so there are twice as many oxen in the end.",
            "b": "One herd grows to K, and the other dies out.",
            "c": "Both herds die out.",
            "d": "Both herds hold steady, since the total is still above A.",
        },
    ),
    hints=[
        "The animals on one island are no help to those on the other.",
        "Draw the phase line for one island, and mark where its herd starts.",
    ],
    moral="A threshold applies to the animals that can meet, and not to the total.",
)

MATES = Question(
    "mates",
    2,
    Formula(
        "x*(s*x - m) - b*x*y",
        {
            "s*x - m - b*x*y": "That is the handout's. Put x = 0 into it. Can an island with no "
            "parrots lose parrots?",
            "s*x^2 - m - b*x*y": "The births are mended. But your deaths go on at the same pace "
            "when no parrot is left.",
            "s*x - m*x - b*x*y": "The deaths are mended. But now each parrot breeds equally well "
            "alone or in a crowd, and the threshold is gone.",
            "x*(s*x - m - b*x*y)": "One term has been multiplied once too often. Which of the "
            "three was a total for the whole island already?",
            "s*x - m - b*y": "That is how one parrot fares. The question asks for the rate of the "
            "whole population.",
        },
        letters="x y s m b",
    ),
    hints=[
        "Test the handout's equation on an island with no parrots.",
        "For each of the three terms, ask whether it counts events for one bird or for all.",
    ],
    moral="A rate per head needs its factor x. Without it, the prey go negative.",
)

CULL = Question(
    "cull",
    2,
    Formula(
        "g*(1 - a/(b*L))",
        {
            "g": "That effort stops the predators from living on their other food at all. The "
            "prey can withstand some of them. How many?",
            "g*a/(b*L)": "Test it at a = b*L, where the prey are only just lost. Should that "
            "need a large effort, or almost none?",
            "b*L - a": "That is the rate at which rare prey now decline. But the effort acts on "
            "the predators. Where do they settle under it?",
            "g*(a/(b*L) - 1)": "Since a < b*L, your effort is negative. Check the signs.",
            "L - a/b": "That is how many predators must go. The effort is a rate per head, and "
            "the predators keep breeding. Find the level at which they settle under it.",
        },
        letters="a b d g K L",
        units="per year",
        bounds=">",
    ),
    hints=[
        "The prey are saved if they can grow when they are rare. So set x = 0, and find where "
        "the culled predators settle.",
        "Put that level into x'/x, still at x = 0. For which E is the result zero?",
    ],
    moral="It is less than g: the predators need not be wiped out, but the cull can never stop.",
)

DEADLINE = Question(
    "deadline",
    2,
    Number(
        "K/(a*(K - A))*ln(A*(K - x0)/(K*(A - x0)))",
        {
            "x0/(a*(A - x0)*(1 - x0/K))": "That keeps the first speed all the way down. Does the "
            "decline slow down or speed up as x falls?",
            "x0/(a*A)": "That uses the speed at x = 0 all the way down. At the start it is slower.",
            "ln(A/(A - x0))/a": "That leaves out the factor 1 - x/K. Keep it, and use partial "
            "fractions.",
            "-K/(a*(K - A))*ln(A*(K - x0)/(K*(A - x0)))": "Your time is negative. At which x does "
            "the run begin, and at which does it end?",
            "1/(a*(K - A))*ln(A*(K - x0)/(K*(A - x0)))": "The logarithm is right. Check the factor "
            "in front: 1 - x/K is not the same as K - x.",
            "K/(a*(K - A))*ln(A/(A - x0))": "The factor in front is right. But there are two "
            "partial fractions, and each gives a logarithm.",
        },
        units="years",
    ),
    hints=[
        "Separate the variables. The time is the integral of dx/x', from x0 to 0.",
        "1/((x - A)*(K - x)) is a constant times 1/(x - A) + 1/(K - x).",
        "Here x - A is negative, so the integral of 1/(x - A) is ln(A - x).",
    ],
    given="a A K x0",
    moral="The prey arrive at zero at full speed, and the equation carries them straight on.",
)

RELEASE = Question(
    "release",
    3,
    Written(
        {
            "Says that with a minimum viable population, a large enough release can succeed for "
            "good, because it starts in another basin.": 1,
            "Says that with a generalist and a < bL, a release of any size fails, because the "
            "rabbits keep the cats numerous however rare the birds are.": 1,
            "Proposes evidence that tells the two apart, with what each predicts: for example, a "
            "small flock behind a cat-proof fence declines in the first case and grows in the "
            "second.": 1,
        }
    ),
    hints=[
        "One plan changes the start, and the other a parameter. In which model does the start "
        "matter?",
        "How does a small flock fare in each model, if no cat can reach it?",
    ],
)

DESTINY = Question(
    "destiny",
    3,
    Function(
        _destiny,
        {
            lambda start, a, A, K, E: K if start > A else 0: "That is the answer with no hunting. "
            "At which levels does growth per head just balance the effort?",
            _old_threshold: "Your upper level is right. But hunting moves the threshold too. Can "
            "a herd just above A outgrow its losses?",
            lambda *v: v[3] if _destiny(*v) else 0: "You have found which herds survive. But at "
            "K they have no growth to pay for the hunting. Where do they settle?",
            lambda *v: _levels(*v[1:])[0] if _destiny(*v) else 0: "Your survivors end at an "
            "unstable equilibrium. Draw the arrows on the phase line.",
            _never_declines: "Look at a start above both levels. It declines at first. Does it "
            "decline all the way?",
        },
        trials=[
            (5, 1, 1, 9, 0),
            (0.5, 1, 1, 9, 0),
            (5, 1, 1, 9, 1),
            (2, 1, 1, 9, 1),
            (12, 1, 1, 9, 1),
            (5, 1, 1, 9, 2),
            (30, 0.4, 20, 100, 0.1),
            (25, 0.4, 20, 100, 0.1),
            (95, 0.4, 20, 100, 0.3),
            (60, 0.4, 20, 100, 0.33),
            (0.5, 1, 1, 9, 1),
            (12, 1, 1, 9, 2),
            (150, 0.4, 20, 100, 1000),
            (700, 0.4, 20, 100, 0),
            (400, 0.3, 7, 900, 2),  # an effort far above a, which the herd survives
            (0.361, 2.5, 0.2, 0.9, 1.2),  # each pair lies on both sides of a border
            (0.359, 2.5, 0.2, 0.9, 1.2),
            (0.6, 2.5, 0.2, 0.9, 1.701),
            (0.6, 2.5, 0.2, 0.9, 1.702),
        ],
    ),
    hints=[
        "Draw the parabola r(x) and the level line E. The herd grows where the parabola is higher.",
        "The crossings solve a quadratic. Which one is stable? And what if there are none?",
    ],
    moral="Hunting pushes the threshold and the capacity together. When they meet, both vanish.",
)

ONSET = Question(
    "onset",
    3,
    Formula(
        "d*(sqrt(s*M/k) - M)",
        {
            "sqrt(s*M/k) - M": "That is a level of prey. Which death rate puts the predators' "
            "nullcline there?",
            "d*(s - m - k*M)/(2*k)": "That puts x* halfway between the threshold and the capacity, "
            "which is the top only for a parabola. This hump is lopsided.",
            "d*sqrt(s*M/k)": "Your square root is right. But is it x that it equals?",
            "d*(s/k - M)": "Check the slope of s*x/(M + x). Both its top and its bottom depend on "
            "x.",
        },
        letters="b d s M m k",
        positive=["s - k*M"],
        units="per year",
        bounds="<",
    ),
    hints=[
        "The model has the form x' = x*(r(x) - b*y). What is the trace at coexistence?",
        "Find the x at which the slope of r is zero. Then ask which c makes that the prey's level.",
    ],
    moral="The death rate m lowers the hump, but does not move its top sideways.",
)

MARGIN = Question(
    "margin",
    3,
    Number(
        "(a*(1 - A/K) + c - d*A)/(b*A)",
        {
            "a*(1 - A/K)/(b*A)": "That is the slope of the prey's nullcline. A start a little "
            "above it can still be safe, because the predators are starving.",
            "b*A/(a*(1 - A/K) + c - d*A)": "That is upside down. The slope is the change in y over "
            "the change in x.",
            "-(a*(1 - A/K) + c - d*A)/(b*A)": "A negative slope would put the border left of the "
            "threshold, where the prey are lost anyway. Check your signs.",
            "(a*(1 - A/K) - c + d*A)/(b*A)": "Check the sign with which the eigenvalue enters. You "
            "subtract it from the diagonal, and it is negative.",
            "(a*(1 - A/K) + c - d*A)/b": "Check the top right entry of the Jacobian. What is the "
            "slope of -b*x*y in y, and what is x at this saddle?",
            "(c - d*A)/(b*A)": "That counts only the starving of the predators. The spare prey "
            "also breed: check the top left entry of the Jacobian.",
            "0": "That is the direction in which orbits leave the saddle. The separatrix arrives.",
        },
        units="predators per prey",
    ),
    hints=[
        "Close to a saddle, the orbits that run into it follow an eigenvector. Of which "
        "eigenvalue?",
        "Write out the whole Jacobian at (A, 0), with its top right entry.",
        "Call the eigenvector (1, slope), and use the first row of J v = λ v.",
    ],
    given="a A K b c d",
    moral="The faster the predators starve, the more of them a small surplus of prey can outlast.",
)

TRAP = Question(
    "trap",
    3,
    Number(
        "a*(K + D)^2/(4*w*K), a*D/w",
        {
            "a*D/w, a*(K + D)^2/(4*w*K)": "Both levels are right, but swapped. Who can withstand "
            "more predators, many prey or few?",
            "a*D/w, a*D/w": "The second is right. But plentiful prey keep the predators full, and "
            "each runs less risk. Can they hold on where rare prey cannot?",
            "a*(K + D)^2/(4*w*K), a*(K + D)^2/(4*w*K)": "The first is right. But when the upper "
            "equilibrium returns, the prey are near zero. Are they in its basin?",
            "a*(K + 2*D)/(4*w), a*D/w": "The second is right. For the first you used x = K/2, "
            "where the prey breed fastest. Is the top of this hump there?",
            "(K - D)/2, a*D/w": "The second is right. The first is a level of prey. How many "
            "predators hold them there?",
        },
        names="collapse, recovery",
        units="predators, predators",
        bounds=">, <",
    ),
    hints=[
        "For x > 0, solve x' = 0 for L. Sketch that curve against x, and cut it with a level line.",
        "The prey grow where the curve is above the line. Raise the line until the stable "
        "crossing is lost.",
        "Now lower the line again. When is the curve above it close to x = 0?",
    ],
    given="a K w D",
    moral="The way back is not the way there. Predators that get full can make a threshold in "
    "prey that have none of their own.",
)

SLOWING = Question(
    "slowing",
    3,
    Formula(
        "ln(10)*d*K/(a*(d*K - c))",
        {
            "ln(10)/(a*(1 - A/K))": "That is the extra wait at (A, 0). What happens to the "
            "predators during it, and how long do they need to make that up?",
            "ln(10)*(1/(a*(1 - A/K)) + 1/(d*K - c))": "The first wait is right. But the predators "
            "do not end up just ten times rarer. How fast do they decline, and for how long?",
            "ln(10)*(c - d*A)/(a*(1 - A/K)*(d*K - c))": "That is the extra wait at (K, 0). The "
            "period holds both waits.",
            "d*K/(a*(d*K - c))": "That is right for a gap that shrinks by the factor e. Ours "
            "shrinks by another factor.",
            "ln(10)*(1 + c/(d*K - c))/(a*(1 - A/K))": "Check how fast the predators decline during "
            "the first wait. They still have some prey to eat.",
            "ln(10)*(1 + (d*A - c)/(d*K - c))/(a*(1 - A/K))": "The first wait is right. But your "
            "second is negative. Do rarer predators need more time to come back, or less?",
        },
        letters="a A K b c d",
        positive=["K - A", "d*K - c", "c - d*A"],
        units="years",
    ),
    hints=[
        "Near (A, 0) the gap grows exponentially, at the rate of the positive eigenvalue. How much "
        "longer does it need, if it starts ten times smaller?",
        "All that extra time the predators decline, at their rate for x = A. By how much does "
        "that lower ln y?",
        "Near (K, 0), ln y climbs back at the predators' rate for x = K. Add the two extra times.",
    ],
    moral="Each tenfold step toward the loop adds the same time, so the period grows without "
    "bound, but only as a logarithm.",
)


def _sound(n: Params) -> bool:
    """Coexistence is stable, and the hump's place cannot be taken for a level of predators."""
    levels = (n.D, (n.K + n.D) ** 2 / (4 * n.K), (n.K + 2 * n.D) / 4)
    apart = all(abs(n.a * level / n.w / ((n.K - n.D) / 2) - 1) > 0.03 for level in levels)
    return apart and (n.A + n.K) / 2 < n.c / n.d < n.K


SET = QuestionSet(
    [SPLIT, MATES, CULL, DEADLINE, RELEASE, DESTINY, ONSET, MARGIN, TRAP, SLOWING],
    numbers={
        "a": (0.6, 0.4, 0.5, 0.7, 0.8),
        "A": (4, 3, 3.5, 5),
        "K": (20, 16, 18, 22, 24),
        "x0": (2.5, 2, 2.2, 2.8),
        "b": (0.15, 0.06, 0.08, 0.1),
        "c": (1.5, 1.2, 1.4, 1.8),
        "d": (0.1, 0.08, 0.12),
        "w": (0.25, 0.15, 0.2, 0.3),
        "D": (4.5, 4, 5, 6),
    },
    sound=_sound,
)
