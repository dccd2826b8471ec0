"""The self-checks of solutions/02_harvested."""

from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from ..checks.formulas import Formula
from ..checks.functions import Function
from ..checks.namespace import Params
from ..checks.numbers import Number
from ..checks.question import Question, QuestionSet
from ..checks.words import Choice, Written

Array = NDArray[np.float64]


def _collapse(n: Params, first: float, second: float) -> float:
    """Where the line through (E1, first) and (E2, second) reaches zero."""
    return (first * n.E2 - second * n.E1) / (first - second)


def _edge(n: Params) -> float:
    return _collapse(n, n.C1 / n.E1, n.C2 / n.E2)


def _cycles(x: Array, left: np.ufunc = np.greater, right: np.ufunc = np.greater) -> slice:
    """The counts from the first peak to the last, with both ends."""
    peaks = np.flatnonzero(left(x[1:-1], x[:-2]) & right(x[1:-1], x[2:])) + 1
    return slice(peaks[0], peaks[-1] + 1)


def _span(t: Array, x: Array) -> float:
    """The time from the first peak to the last."""
    return float(np.ptp(t[_cycles(x)]))


def _area(t: Array, x: Array) -> float:
    return float(np.diff(t) @ (x[:-1] + x[1:]) / 2)


def _average(t: Array, x: Array) -> float:
    return _area(t, x) / float(t[-1] - t[0])


def _cycle_average(t: Array, x: Array) -> float:
    return _average(t[_cycles(x)], x[_cycles(x)])


def _with_ties(t: Array, x: Array, left: bool, right: bool) -> float:
    """The average if a peak may equal its neighbor on the left, or on the right."""
    cut = _cycles(x, *(np.greater_equal if tie else np.greater for tie in (left, right)))
    return _average(t[cut], x[cut])


def _sound(n: Params) -> bool:
    """The sharks have some way to go, and the closure is neither short nor one of its slips."""
    if n.C2 / n.E2 > 0.8 * n.C1 / n.E1:
        return False
    closed = 1 - (1 - n.f) * n.a / n.E
    shares = (closed, closed / 12, 1 - closed, 1 - n.f * n.a / n.E, n.f)
    return (
        1.3 * n.E2 <= _edge(n) <= 1.9 * n.E2
        and 0.2 <= closed <= 0.8
        and n.f * n.a < n.E < n.a
        and all(abs(one - other) > 0.03 for one, other in combinations(shares, 2))
    )


HATCHERY = Question(
    "hatchery",
    1,
    Choice(
        "b",
        {
            "a": "The sharks' equation has not changed. If the prey settled any higher than "
            "before, could the sharks hold steady?",
            "c": "Look at each species' level in turn. Which equation sets it, and does the "
            "hatchery appear in that equation?",
            "d": "That is true of a single release, which moves only the state. This one goes on "
            "forever. At the old equilibrium, is x' still zero?",
        },
        wording={
            "a": "More prey, and as many sharks as before.",
            "b": "More sharks, and as many prey as before.",
            "c": "More prey, and more sharks as well.",
            "d": "As many of each species as there were before.",
        },
    ),
    hints=[
        "Where they settle, both rates are zero. Begin with the equation that has no s in it.",
        "That equation fixes one species' level. Put it into the other equation.",
    ],
    moral="The hatchery is a costly way to feed sharks.",
)

SURVEY = Question(
    "survey",
    1,
    Number(
        "(a - E)/Y, (c + E)/X",
        {
            "(a - E)/X, (c + E)/Y": "Those are the handout's estimates. Test its first sentence: "
            "integrate x'/x over a period, and see what that tells you.",
            "a/Y, c/X": "You have paired them rightly, but this bay is fished.",
            "(a - E)/Y, (c - E)/X": "Your b is right. Do the nets add to the sharks' death rate, "
            "or take away from it?",
            "Y/(a - E), X/(c + E)": "Both are upside down. Check the units: b is a rate per unit "
            "of predators.",
        },
        names="b, d",
        units="per shark per year, per prey per year",
    ),
    hints=[
        "Test the handout's first line with units. Is a/b an amount of prey?",
        "Over a whole cycle, x'/x and y'/y each average to zero. Write out both statements.",
    ],
    given="a c E X Y",
    moral="Each species' equation fixes the average of the other one.",
)

LEDGER = Question(
    "ledger",
    2,
    Number(
        _edge,
        {
            lambda n: _collapse(n, n.C1, n.C2): "You drew a straight line through the catches. "
            "But a catch is not a stock: more boats land more from the same sea.",
            lambda n: _edge(n) / 2: "That effort lands the most sharks. They outlast it.",
            lambda n: _edge(n) - n.E2: "That is how much further the effort can rise from E2. "
            "Give the effort itself.",
        },
        units="per year",
        bounds=">",
    ),
    hints=[
        "A yearly catch is the effort times the average stock. Find the stock in each era.",
        "How does the sharks' average depend on the effort? Two points are enough to fix that.",
    ],
    given="E1 C1 E2 C2",
    moral="The catch rose while the stock fell. Catch per unit of effort is the number to watch.",
)

CYCLE_AVERAGE = Question(
    "cycle_average",
    2,
    Function(
        _cycle_average,
        {
            lambda t, x: _average(t, x): "You average the whole record. Its two ends are only "
            "parts of a cycle, so cut them off.",
            lambda t, x: x[_cycles(x)].mean(): "You cut the record rightly, but give every count "
            "the same weight. Some stand for a long stretch of time, and some for a short one.",
            lambda t, x: _cycle_average(t, x) * _span(t, x): "That is the area under "
            "the curve. One more step makes it an average.",
            lambda t, x: _cycle_average(t, x) * _span(t, x) / np.ptp(t): "Your area is "
            "right, but you divide by the length of the whole record.",
            lambda t, x: _average(t[_cycles(x)][:-1], x[_cycles(x)][:-1]): "You stop one count "
            "short of the last peak. A Python slice leaves out its end.",
            lambda t, x: _area(t[_cycles(x)][:-1], x[_cycles(x)][:-1]) / _span(t, x): "You divide "
            "by the right time, but your area lacks its last trapezoid. Check where your slice "
            "or your loop stops.",
            lambda t, x: _area(x[_cycles(x)], t[_cycles(x)]) / _span(t, x): "Your times and counts "
            "have traded places. np.trapezoid takes the heights first.",
            lambda t, x: np.trapezoid(x[_cycles(x)]) / _span(t, x): "Your trapezoids all have "
            "width 1. Give np.trapezoid the times as well.",
            lambda t, x: _with_ties(
                t, x, True, True
            ): "You take two equal counts in a row for peaks. "
            "Is either of them larger than both of its neighbors?",
            lambda t, x: _with_ties(
                t, x, False, True
            ): "You take the first of two equal counts for a "
            "peak, as SciPy's find_peaks does. Here a peak must be larger than both neighbors.",
            lambda t, x: _with_ties(
                t, x, True, False
            ): "You take the second of two equal counts for a "
            "peak. Is it larger than the one before it?",
        },
        trials=[
            (np.array(t, dtype=float), np.array(x, dtype=float))
            for t, x in [
                ([0, 1, 2, 5, 7, 8], [3, 8, 4, 2, 8, 5]),
                ([2, 3, 5, 6, 9, 10, 12, 13, 16], [9, 4, 7, 2, 1, 6, 3, 8, 2]),
                ([1920, 1921, 1924, 1925, 1929, 1930, 1933, 1934], [1, 2, 6, 3, 2, 5, 4, 7]),
                ([0, 0.5, 0.75, 2, 4.5, 5, 5.25], [2.5, 6.1, 5.2, 0.7, 1.9, 6.3, 4.4]),
                ([0, 1, 3, 4, 6, 7, 10, 11, 12, 14, 15], [2, 7, 7, 3, 6, 1, 5, 2, 8, 8, 4]),
                ([0, 2, 3, 4, 7, 8, 10, 11, 13], [1, 1.01, 0, 0, 30, 9, 2, 2.01, 2]),
                ([-4, -3, -1, 0, 1, 4, 5, 7, 8, 11], [5, 5, 1, 4, 5, 2, 5, 4, 1, 1]),
            ]
        ],
    ),
    hints=[
        "First list the peaks: each i from 1 to len(x) - 2 at which x[i] beats both neighbors.",
        "Slice t and x from the first peak to the last, with both included.",
        "np.trapezoid(x, t) gives an area. Divide it by the time that it covers.",
    ],
    moral="Volterra's theorem is about time averages over whole cycles, so data must be too.",
)

MINISTER = Question(
    "minister",
    3,
    Written(
        {
            "Says that the prey gain only because the nets also remove their predators, so that "
            "in a lake with no predators fishing can only lower their growth.": 1,
            "Says that the principle holds only for E < a, so that doubling the effort may cross "
            "that limit and lose both species.": 1,
            "Says that an average puts no floor under the troughs: orbits of every width share "
            "it, and a change of effort can move the lake to a wider one.": 1,
        }
    ),
    hints=[
        "Go through the proof that the averages are the equilibrium. What did it need?",
        "Take the claims in turn. By what route do nets help prey? For which efforts are there "
        "cycles? What do a narrow orbit and a wide one have in common?",
    ],
)

WARTIME = Question(
    "wartime",
    2,
    Formula(
        "(a - E - ln(x1/x0)/T)/b",
        {
            "(a - E)/b": "That holds over a whole cycle, when the prey end where they began. "
            "Which term of the proof no longer vanishes?",
            "(a - E + ln(x1/x0)/T)/b": "Check a sign. If the prey grew, were there more sharks "
            "than usual, or fewer?",
            "(a - E - ln(x1/x0))/b": "Check the units. You subtract a pure number from a rate. "
            "Did every term get divided by the length of time?",
            "(a - E - (x1 - x0)/T)/b": "You integrated x', but the left side is x'/x. What is "
            "that the derivative of?",
            "((a - E)*T - ln(x1/x0))/b": "That is the integral of y over the war. One more step "
            "makes it an average.",
            "(a - ln(x1/x0)/T)/b": "Nearly. A few boats were still fishing.",
        },
        letters="a b c d E T x0 x1",
        units="sharks",
    ),
    hints=[
        "Which species' rate per animal has y in it, and no x?",
        "Integrate that rate from 0 to T. This time the left side is not zero.",
    ],
    moral="The correction fades as 1/T, so a long record need not cover whole cycles.",
)

CLOSURE = Question(
    "closure",
    2,
    Number(
        "12*(1 - (1 - f)*a/E)",
        {
            "12*(1 - f)*a/E": "That is how long the fleet may fish. The question asks how long "
            "it must stay in port.",
            "12*(1 - f*a/E)": "That lets the sharks lose the fraction f. They must keep it.",
            "1 - (1 - f)*a/E": "That is a fraction of the year. Give it in months.",
            "(1 - f)*a/E": "That is the part of the year in which the fleet may fish. The "
            "question asks for the months in port.",
            "12*f": "That would be right if fishing all year left no sharks at all. Does it, at "
            "your effort?",
        },
        units="months per year",
    ),
    hints=[
        "Average x'/x over many years. As ln x stays bounded, the result tends to zero.",
        "The effort enters only through its own average. What is that, with m months closed?",
        "Write the sharks' average with that effort, and set it to f times its unfished value.",
    ],
    given="a E f",
    moral="For the average stocks, a short hard season is the same as a long gentle one.",
)

QUOTA = Question(
    "quota",
    3,
    Formula(
        "Q*d/c, a*c - Q*d",
        {
            "0, a*c": "Q drops out when you differentiate, but it has moved the equilibrium. "
            "Find the new one before you substitute.",
            "0, a*c - Q*d": "The determinant is right. The top left entry is a - b*y, which was "
            "zero at the classic equilibrium. Is it zero at this one?",
            "-Q*d/c, a*c + Q*d": "Check the sign of Q in your equilibrium. With fewer prey to "
            "spare, should there be more sharks, or fewer?",
            "Q*d/c, Q*d - a*c": "The trace is right. In the determinant you subtract a product "
            "that is itself negative.",
            "Q*d/c, a*c": "The trace is right. But your determinant is the classic model's. Which "
            "y did you put into the bottom left entry?",
            "Q, c*(a - Q)": "Q is a catch per year, and not a rate per fish like E. When you "
            "divide x' = 0 by x, divide Q too.",
        },
        letters="a b c d Q",
        names="trace, determinant",
    ),
    hints=[
        "y' = 0 gives x as before. Put that into x' = 0, with the quota, to find y.",
        "The Jacobian has the same formula as without the quota. Only the point is new.",
    ],
    moral="Both are positive: any quota at all, however small, makes the balance unstable.",
)

_FISH = "(g + E)/n"
_PLANKTON = "K*(1 - b*(g + E)/(a*n))"
CHAIN = Question(
    "chain",
    3,
    Formula(
        f"{_PLANKTON}, {_FISH}, (d*{_PLANKTON} - c - E)/m",
        {
            "K*(1 - b*g/(a*n)), g/n, (d*K*(1 - b*g/(a*n)) - c)/m": "Those are the averages with "
            "no fleet. Keep E in the two equations that have it.",
            f"{_PLANKTON}, {_FISH}, (d*{_PLANKTON} - c)/m": "The first two are right. The nets "
            "take fish as well as sharks, so check the equation that gave you the third.",
            f"K, {_FISH}, (d*K - c - E)/m": "The fish are right. But the plankton would reach K "
            "only if nothing grazed on them.",
            f"(c + E)/d, {_FISH}, (d*{_PLANKTON} - c - E)/m": "Your plankton come from the rule "
            "for two species. But the fish's equation now has z in it too. Which equation has "
            "only x and y?",
        },
        letters="a b c d g m n K E",
        names="x|plankton, y|fish, z|sharks",
    ),
    hints=[
        "Each of x'/x, y'/y and z'/z averages to zero. That gives three linear equations.",
        "One of them holds only one unknown average. Start there.",
        "The sharks' equation gives the fish, the plankton's gives the plankton, and the fish's "
        "gives the sharks.",
    ],
    moral="Fishing means fewer sharks, more fish and less plankton: the effect alternates.",
)

PRICE = Question(
    "price",
    3,
    Formula(
        "d*w/(a + c)",
        {
            "d*w/c": "That counts the food that the fleet takes from the sharks. But the nets "
            "catch sharks too. What is the average effort?",
            "d*w/a": "That counts the sharks in the nets. They also die of other causes.",
            "d*w/(c - a)": "Check a sign. Nets and natural deaths both remove sharks, so they "
            "should add up.",
            "w*(a + c)/d": "Check how you solved for p. At a higher price, does the fleet leave "
            "more prey in the sea, or fewer?",
        },
        letters="a b c d k w",
        bounds=">",
    ),
    hints=[
        "Set y = 0, and look at the equations for x and E. You have met that model before.",
        "The fleet is a predator. Find the averages of x and E over one of its cycles.",
        "Put both averages into y'/y. The few sharks lose ground if the result is negative.",
    ],
    moral="A good price for their prey can end the sharks, although nobody wants to catch one.",
)

SET = QuestionSet(
    [HATCHERY, SURVEY, LEDGER, CYCLE_AVERAGE, MINISTER, WARTIME, CLOSURE, QUOTA, CHAIN, PRICE],
    numbers={
        "a": (0.9, 0.85, 0.95, 1, 1.1),
        "c": (0.35, 0.25, 0.3, 0.45),
        "E": (0.75, 0.65, 0.7, 0.8),
        "X": (40, 30, 45, 50, 60),
        "Y": (6, 4, 5, 8),
        "E1": (0.2, 0.15, 0.25),
        "C1": (12, 10, 11, 13),
        "E2": (0.5, 0.45, 0.55, 0.6),
        "C2": (15, 14, 16, 17, 18),
        "f": (0.7, 0.55, 0.6, 0.65, 0.75),
    },
    sound=_sound,
)
