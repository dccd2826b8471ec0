"""The self-checks of solutions/08_fitting."""

import math
from functools import cache
from typing import Any

import numpy as np

from ..checks.formulas import Formula
from ..checks.functions import Function
from ..checks.least_squares import least_squares
from ..checks.numbers import Number
from ..checks.question import Question, QuestionSet
from ..checks.words import Choice, Written

# The column aurelia_alone of pp.data.load("gause_competition"), which would need pandas.
_DAYS = np.array([0, *range(2, 26)])
_AURELIA = np.array(
    [2, 14, 34, 56, 94, 189, 266, 330, 416, 507, 580, 610, 513]
    + [593, 557, 560, 522, 565, 517, 500, 585, 500, 495, 525, 510]
)


def _log_miss(counts: Any, fitted: Any) -> float:
    return math.sqrt(np.nanmean(np.log(counts / fitted) ** 2))


def _logistic(t: Any, a: float, K: float, start: float = 2) -> Any:
    return K / (1 + (K / start - 1) * np.exp(-a * t))


def _gompertz(t: Any, a: float, K: float, start: float = 2) -> Any:
    return K * (start / K) ** np.exp(-a * t)


@cache
def _contest(
    fit_until: float,
    score_from: float,
    score_until: float = 25,
    log: bool = False,
    free_start: bool = False,
    run_from: float = 0,
) -> list[float]:
    """Each model's typical miss, from its exact solution."""
    t, x = _DAYS, _AURELIA
    seen, scored = t <= fit_until, (t >= score_from) & (t <= score_until)
    scale: Any = np.log if log else np.asarray
    guess = [0.5, 600, 2] if free_start else [0.5, 600]

    def typical_miss(curve: Any) -> float:
        best = least_squares(lambda v: scale(curve(t[seen], *v)) - scale(x[seen]), guess, 1e-9, 1e5)
        return math.sqrt(np.mean((x[scored] - curve(t[scored] - run_from, *best)) ** 2))

    return [typical_miss(_logistic), typical_miss(_gompertz)]


SLIPS = Question(
    "slips",
    1,
    Choice(
        "c",
        {
            "a": "Work out what each slip adds to the log loss. Does that loss look at the "
            "difference between two numbers?",
            "b": "Work out what each slip adds to the plain loss. Does that loss know that one "
            "count is wrong by a factor of ten?",
            "d": "Write down what each loss squares, and put in both slips. You need only four "
            "rough numbers.",
        },
        wording={
            "a": "The one at the peak, under both losses.",
            "b": "The one in the trough, under both losses.",
            "c": "The peak's under the plain loss, and the trough's under the log loss.",
            "d": "The trough's under the plain loss, and the peak's under the log loss.",
        },
    ),
    hints=[
        "One loss squares a difference, and the other the logarithm of a ratio.",
        "For each slip, find both the difference from the true count and the ratio to it.",
    ],
    moral="The loss decides which counts the fit listens to, and which errors can fool it.",
)

PERIOD = Question(
    "period",
    1,
    Choice(
        "b",
        {
            "a": "The formula is only approximate for wide orbits, but that would shift both ends "
            "alike. Could it shrink the whole range?",
            "c": "A larger share would widen each interval, and the range of periods with it. Yet "
            "the peaks in the data already rule out both ends.",
            "d": "A change of the counting unit leaves a and c as they are. And the period "
            "depends on neither b nor d in this formula.",
        },
        wording={
            "a": "The formula for the period is exact only in the limit of very small orbits.",
            "b": "The errors in a and c are linked, so those pairs of ends fit badly.",
            "c": "When two intervals are combined, each should be a 99% interval, and not a 95% "
            "one.",
            "d": "The report has forgotten that the period depends on the unit of counting.",
        },
    ),
    hints=[
        "Each end of the report's range needs two things to happen together. Which two?",
        "Picture the fits to many made-up tables, with a across and c up. Do they fill a box?",
    ],
    moral="A combination of parameters can be known far better than any one of them.",
)

UNITS = Question(
    "units",
    2,
    Number(
        "12*a1, 12*b1/100, 12*c1, 12*d1/1000",
        {
            "12*a1, b1/1000, 12*c1, d1/100": "Those are the report's. Look at the term b*x*y: "
            "does it have a time in its unit? And which species does b multiply in x'/x?",
            "12*a1, 12*b1/1000, 12*c1, 12*d1/100": "The time is right now. But in x'/x = a - b*y, "
            "which species does b multiply? Its unit is the one that matters.",
            "12*a1, b1/100, 12*c1, d1/1000": "The counting units are right now. But b*y is "
            "subtracted from a, so must the two not have the same unit of time?",
            "12*a1, 1200*b1, 12*c1, 12000*d1": "Should one predator be more dangerous than a "
            "hundred of them, or less?",
            "a1/12, b1/1200, c1/12, d1/12000": "Does more happen in a year than in a month, "
            "or less?",
        },
        names="a, b, c, d",
        units="per year, per predator per year, per year, per prey per year",
    ),
    hints=[
        "Divide each equation by its own variable. Every term is then a rate per month.",
        "Change the time first, in every term. Then ask what b must become, if b*y is to keep "
        "its value when y is counted singly. Do the same for d*x.",
    ],
    given="a1 b1 c1 d1",
    moral="b is per predator and d is per prey, and all four are per unit of time.",
)

LOG_MISS = Question(
    "log_miss",
    2,
    Function(
        _log_miss,
        {
            lambda counts, fitted: math.sqrt(
                np.nansum(np.log(counts / fitted) ** 2) / len(counts)
            ): "Yours is right when nothing is missing. But it takes a gap for a perfect hit. "
            "How many misses are there to average?",
            lambda counts, fitted: _log_miss(counts, fitted) ** 2: "That is the mean of the "
            "squares. One step is left, to undo the squaring.",
            lambda counts, fitted: _log_miss(counts, fitted) / math.log(10): "Check the base of "
            "your logarithm. The lesson's is the natural one.",
            lambda counts, fitted: math.sqrt(np.nanmean((counts - fitted) ** 2)): "That is the "
            "typical miss under the plain loss. This one should depend on ratios alone.",
            lambda counts, fitted: np.nanmean(np.abs(np.log(counts / fitted))): "That averages "
            "the sizes of the misses. A root mean square gives large misses more weight.",
        },
        trials=[
            (np.array([8.0, 77.0]), np.array([4.0, 73.0])),
            (np.array([10.0, np.nan, 5.0]), np.array([20.0, 7.0, 4.0])),
            (np.array([3.0, 6.0, 9.0]), np.array([3.0, 6.0, 9.0])),
            (np.array([np.nan, 0.5, 40.0, np.nan, 12.0]), np.array([1.0, 0.2, 55.0, 30.0, 12.0])),
            (np.array([1.0, 900.0, 0.01, np.nan]), np.array([2.5, 1.0, 0.03, 6.0])),
            (np.array([1, 4, 4]), np.array([3.5, 0.5, 4.5])),
        ],
    ),
    hints=[
        "Read 'root mean square' backward: square, then average, then take the root.",
        "Any sum with a NaN in it is NaN. ~np.isnan(counts) is true where there is a count, and "
        "you can use it to pick entries from both arrays.",
    ],
    moral="A result of 0.1 means that the fit is typically off by about 10%.",
)

PRICE = Question(
    "price",
    2,
    Number(
        "2*weeks*ln(S2/S1) + 4",
        {
            "2*weeks*ln(S2/S1)": "That is the reward for the closer fit. What does the larger "
            "model pay for its freedom?",
            "weeks*ln(S2/S1) + 4": "Check n. It is the number of counts, and not of rows.",
            "2*weeks*ln(S2/S1) + 2": "Check the charge. How many more numbers does the larger "
            "model fit, and what does each one cost?",
            "weeks*ln(S2/S1) + 2": "Check both terms. How many counts are in each row? And what "
            "does each extra parameter cost?",
            "2*weeks*log10(S2/S1) + 4": "Check the base of your logarithm. AIC uses the natural "
            "one, which is np.log.",
            "2*weeks*ln(S2/S1) + 4 + 180/(2*weeks - 10) - 112/(2*weeks - 8)": "That is the "
            "difference in AICc, and the one to report. This question asks for the milder test, "
            "so leave out the surcharge.",
            "-2*weeks*ln(S2/S1) - 4": "You have subtracted in the other order.",
        },
    ),
    hints=[
        "Find n, the number of counts, and then k for each model. Both fit the start and "
        "the spread too.",
        "Work out n*ln(S/n) + 2*k for each model, and subtract. Keep all digits until the end.",
    ],
    given="weeks S1 S2",
    moral="It is positive: the closer fit does not pay for the extra parameters, and "
    "AICc would charge still more.",
)

GROWTH = Question(
    "growth",
    3,
    Formula(
        "(L1 + 2*L2 + 3*L3)/14",
        {
            "L3/3": "That curve passes through the last count, and ignores the other two. All "
            "three misses belong in the loss.",
            "(L1 + L2/2 + L3/3)/3": "That averages three separate estimates, as if they were "
            "equally good. Write down the loss, and differentiate it.",
            "(L1 + L2 + L3)/6": "That makes the misses add up to zero. When you differentiate a "
            "squared miss, the chain rule brings out one more factor.",
            "(L3 - L1)/2": "That is the best slope if the start is fitted too. Here it is known, "
            "so the line must pass through the origin.",
            "(L1 + 2*L2 + 3*L3)/6": "The top is right. Test yours on perfect counts, for which "
            "each L is a times its day. Does it return a?",
        },
        letters="L1 L2 L3",
    ),
    hints=[
        "On day t the model has ln(x/x0) = a*t. What is the miss of the logarithm on each day?",
        "The loss is a sum of three squares, and so a parabola in a. Find its lowest point.",
    ],
    moral="Later counts weigh more, since an error in the rate has had longer to show.",
)

DRIFT = Question(
    "drift",
    2,
    Formula(
        "T*F/(2*(F - T))",
        {
            "T*F/(F - T)": "By then the forecast has lost a whole cycle, and is in step again.",
            "T/(2*(F - T))": "That is a number of cycles. The question asks for years.",
            "F/(2*(F - T))": "That counts cycles. How many years do they take?",
            "T^2/(2*(F - T))": "That is a good approximation if F is close to T. For the exact "
            "time, count the cycles that each has completed after t years.",
            "F^2/(2*(F - T))": "That is nearly right for a small error. But the two curves have "
            "different periods, so count each one's cycles with its own.",
        },
        letters="T F",
        positive=["F - T"],
        units="years",
    ),
    hints=[
        "After t years, how many cycles have the animals completed? And the forecast?",
        "A peak meets a trough when those two numbers differ by a half.",
    ],
    moral="A small error in the period does not stay small: every cycle adds to it.",
)

TWIN = Question(
    "twin",
    3,
    Formula(
        "a + E, b, c - E, d",
        {
            "a, b, c, d": "With more fishing and nothing else changed, the curves would move. "
            "Something must make up for it.",
            "a + E, b, c + E, d": "The prey's equation is right. But your predators die faster "
            "by nature, and are fished harder too. Is their total loss the same?",
            "a - E, b, c + E, d": "Those are the net rates of the first fit. You need natural "
            "rates that give the same net rates under the doubled effort.",
            "a + 2*E, b, c - 2*E, d": "The first fit already allowed for some fishing. By how "
            "much has the effort risen?",
            "2*a, 2*b, 2*c, 2*d": "Doubling every rate keeps the loop, but runs it twice as "
            "fast. The counts have dates, and would notice.",
        },
        letters="a b c d E",
        names="a, b, c, d",
    ),
    hints=[
        "Two models give the same curves from every start if their equations are the same. "
        "Collect the terms in x, in y and in x*y.",
        "The counts see only four coefficients. Keep each of them as it was, while E becomes 2*E.",
    ],
    moral="The counts fix only a - E and c + E. No number of them can tell fishing from nature.",
)

REFEREE = Question(
    "referee",
    3,
    Written(
        {
            "Says that a close fit to the years that were fitted does not prove the mechanism, "
            "and asks for a test: held-out years against a simple rule, or a rival model.": 1,
            "Says that b depends on the unit of counting, here on the unknown share of owls that "
            "is seen, so it is not the risk from one owl.": 1,
            "Says that long runs of residuals speak against independent errors, so the naive "
            "interval for a is probably too narrow.": 1,
        }
    ),
    hints=[
        "There are three claims. For each, ask what else must be true for it to follow.",
        "What was counted? What does the textbook's interval assume? Has the model faced any "
        "counts that it was not fitted to?",
    ],
)

CONTEST = Question(
    "contest",
    3,
    Number(
        lambda n: _contest(n.last, n.last + 1),
        {
            lambda n: _contest(n.last, 0, n.last): "Those are the misses on the days that were "
            "fitted. The exam is on the other days.",
            lambda n: _contest(25, n.last + 1): "Your fits have seen the hidden days. Cut the "
            "table before you fit.",
            lambda n: _contest(n.last, n.last + 1, log=True): "Those come from fits to the "
            "logarithms. The question asks for the plain loss.",
            lambda n: _contest(n.last, 0): "You have scored all the days. Leave out those that "
            "the fit has seen.",
            lambda n: _contest(n.last, n.last): "One of your scored days was also fitted. "
            "A slice with .loc includes both of its ends.",
            lambda n: _contest(n.last, n.last + 1, free_start=True): "Your fits chose their own "
            "starts. The question holds the start at Gause's count.",
            lambda n: _contest(n.last, n.last + 1, run_from=n.last + 1): "Your forecasts begin "
            "again from 2 on the first hidden day. A run puts its start at the first of its times.",
        },
        names="logistic, gompertz",
        units="animals, animals",
    ),
    hints=[
        "Type each model as a pp.Flow with one equation. Fit it to gause.loc[:given.last], with "
        'the columns {"x": "aurelia_alone"} and start=[2].',
        "Run each fitted model with times=gause.index, so that the run begins on day 0. Subtract "
        "it from the counts, keep the later days, and take the root mean square.",
    ],
    given="last",
    moral="Two curves that agree on the way up can disagree on where the growth will stop.",
)

SET = QuestionSet(
    [SLIPS, PERIOD, UNITS, LOG_MISS, PRICE, DRIFT, GROWTH, TWIN, REFEREE, CONTEST],
    numbers={
        "a1": (0.15, 0.12, 0.18, 0.2, 0.25),
        "b1": (0.05, 0.04, 0.06, 0.08),
        "c1": (0.1, 0.07, 0.09, 0.11),
        "d1": (0.02, 0.015, 0.025, 0.03),
        "weeks": (12, 10, 11, 13, 14),
        "S1": (250, 248, 252, 255),
        "S2": (235, 232, 238, 240),
        "last": (11, 10, 12, 13),
    },
    # At -2, leaving out the charge and subtracting in the other order give the same price.
    sound=lambda n: abs(2 * n.weeks * math.log(n.S2 / n.S1) + 2) > 0.1,
)
