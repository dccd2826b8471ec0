"""The self-checks of solutions/09_extinction."""

import math
from collections.abc import Sequence
from itertools import accumulate

from ..checks.formulas import Formula
from ..checks.functions import Function
from ..checks.namespace import Params
from ..checks.numbers import Number
from ..checks.question import Question, QuestionSet
from ..checks.words import Choice, Written


class _Estimate(Number):
    """A number that is measured from random runs."""

    rounding = (
        "That is not far off. Check your events and your start. Use at least 4,000 runs, and an "
        "until that lets them all end."
    )


def _wait(rates: Sequence[float], u: float) -> float:
    return -math.log(u) / sum(rates)


def _event(rates: Sequence[float], v: float) -> int:
    return sum(end <= v * sum(rates) for end in accumulate(rates))


def _step(rates: Sequence[float], u: float, v: float) -> tuple[float, int]:
    return _wait(rates, u), _event(rates, v)


def _needed(n: Params, q: float | None = None) -> float:
    """The number of founders, not yet whole, whose lines all die out with the chance `risk`."""
    return math.log(n.risk) / math.log(q or 0.4 / (0.002 * n.K))


def _needed_for_first_event(n: Params) -> int:
    return math.ceil(_needed(n, 0.4 / (0.4 + 0.002 * n.K)))


def _harmonic(n: float) -> float:
    return sum(1 / k for k in range(1, int(n) + 1))


TEMPO = Question(
    "tempo",
    1,
    Choice(
        "c",
        {
            "a": "The mean field does grow twice as fast. But deaths have sped up too. Has the "
            "chance that the next event is a birth changed?",
            "b": "Each animal does die sooner. But it also breeds sooner. Does it leave fewer "
            "offspring in its life?",
            "d": "Look at the total rate of events. What does it do to the mean wait between them?",
        },
        wording={
            "a": "Fewer of their populations die out, since they grow twice as fast.",
            "b": "More of their populations die out, since each flea lives half as long.",
            "c": "The same share die out, and they do so in half the time.",
            "d": "The same share die out, and they take just as long to do so.",
        },
    ),
    hints=[
        "Gillespie's method makes two draws: how long to wait, and which event comes.",
        "For each of the two draws, ask what changes when every rate is doubled.",
    ],
    moral="Ratios of rates decide what happens. Their sum decides how soon.",
)

_TOTAL = "(0.6*x0 + 0.04*x0*y0 + 0.5*y0)"
_EATEN = f"0.03*x0*y0/{_TOTAL}"
NEXT_EVENT = Question(
    "next_event",
    1,
    Number(
        f"365/{_TOTAL}, {_EATEN}",
        {
            f"1/{_TOTAL}, {_EATEN}": "The chance is right. Check the unit of your wait.",
            f"365/(0.03*x0*y0), {_EATEN}": "The chance is right. But that is the wait for a kill, "
            "and any of the four events ends the wait.",
            "365/1.14, 0.03/1.14": "You have added up the parameters. An event's rate also depends "
            "on how many animals there are.",
            f"365/{_TOTAL}, 0.03*y0/(0.6 + 0.03*y0)": "The wait is right. But your chance leaves "
            "out the two things that can happen to the predators.",
            f"365/{_TOTAL}, 100*{_EATEN}": "The wait is right. Give the chance as a fraction, "
            "between 0 and 1.",
            f"365/{_TOTAL}, 1/4": "The wait is right. But are the four events equally likely?",
        },
        names="days|wait|time|t, chance|probability|p",
        units="days, ",
    ),
    hints=[
        "Work out all four rates at your state. Each is a number of events per year.",
        "The wait depends only on their total. The chance is one event's share of that total.",
    ],
    given="x0 y0",
    moral="These two numbers are all that one step of Gillespie's method needs.",
)

MEAN_RATES = Question(
    "mean_rates",
    2,
    Formula(
        "3*a*x - b*x*y, b*x*y - c*y - 2*m*y*(y - 1)",
        {
            "a*x - b*x*y, -c*y - m*y*(y - 1)": "That is the handout's. For each event, ask by how "
            "much it changes each count.",
            "a*x - b*x*y, b*x*y - c*y - m*y*(y - 1)": "The meal is now in both equations. But a "
            "rate counts events, and not every event is worth one animal.",
            "3*a*x - b*x*y, -c*y - 2*m*y*(y - 1)": "The sizes are right. But your predators can "
            "only decline. Does one of the events belong in both equations?",
            "3*a*x - b*x*y, b*x*y - c*y - m*y*(y - 1)": "The prey's is right. How many predators "
            "does one fight cost?",
            "a*x - b*x*y, b*x*y - c*y - 2*m*y*(y - 1)": "The predators' is right. How many prey "
            "does one litter add?",
        },
        letters="a b c m x y",
        names="prey|x'|x, predators|y'|y",
    ),
    hints=[
        "In a short time dt, an event happens with the chance rate*dt. What does it add to x, "
        "on average? And to y?",
        "Make a table, with a row for each event and a column for the change in each species.",
    ],
    moral="A term of the mean field is a rate times a change, and one event can give two terms.",
)

STEP = Question(
    "step",
    2,
    Function(
        _step,
        {
            lambda r, u, v: (-math.log(u) * sum(r), _event(r, v)): "The event is right. But should "
            "a busier population wait longer for its next event, or less long?",
            lambda r, u, v: (_wait(r, 1 - u), _event(r, v)): "That wait would do in a simulation. "
            "But here u is the chance that nothing has happened yet, not that something has.",
            lambda r, u, v: (1 / sum(r), _event(r, v)): "The event is right. But that is the mean "
            "wait, the same every time. Yours must depend on u.",
            lambda r, u, v: (_wait(r, u), int(v * len(r))): "The wait is right. But your dart "
            "finds every event equally often, whatever its rate.",
            lambda r, u, v: (_wait(r, u), _event(r, v / sum(r))): "The wait is right. But v is "
            "only a fraction of the way. How long is the whole line of rates?",
            lambda r, u, v: (_wait(r, u), _event(r, v) + 1): "Nearly. Number the events as Python "
            "numbers the items of a list.",
        },
        trials=[
            ([4.0, 2.0], 0.5, 0.6),
            ([4.0, 2.0], 0.1, 0.7),
            ([8.0, 1.0, 1.0, 10.0], 0.8, 0.3),
            ([8.0, 1.0, 1.0, 10.0], 0.25, 0.42),
            ([8.0, 1.0, 1.0, 10.0], 0.6, 0.47),
            ([8.0, 1.0, 1.0, 10.0], 0.9, 0.55),
            ([0.0, 0.1, 0.0, 0.3], 0.3, 0.15),
            ([0.0, 0.1, 0.0, 0.3], 0.7, 0.6),
            ([0.4], 0.2, 0.9),
            ([3, 1, 4, 1, 5, 9, 2, 6], 0.05, 0.741),
            ([3, 1, 4, 1, 5, 9, 2, 6], 0.95, 0.743),
            ([3, 1, 4, 1, 5, 9, 2, 6], 0.001, 0.999),
            ([0.002, 700, 0], 0.999, 0.000001),
            ([0.002, 0.005, 0], 0.4, 0.999),
        ],
    ),
    hints=[
        "There is one error in each of the two lines. For the first, solve P(t) = u for t.",
        "For the second, the dart lands at v times the total. Walk along the rates, adding them "
        "up, until you have passed it.",
    ],
    moral="Two plain random numbers make one exact step.",
)

FOUNDERS = Question(
    "founders",
    2,
    Number(
        lambda n: math.ceil(_needed(n)),
        {
            lambda n: math.floor(_needed(n)): "Work out the risk for that many lynx. Is it quite "
            "low enough?",
            _needed: "Lynx come in whole numbers. Which way must you round?",
            _needed_for_first_event: "Did you use the chance that a founder dies before it breeds? "
            "A line can also die out in a later generation.",
            lambda n: 1: "One lynx would do in the mean field. What is the chance that its line "
            "dies out?",
        },
        rtol=0,
        units="lynx",
        bounds="≥",
    ),
    hints=[
        "Among K hares, what is one lynx's birth rate? What is its death rate?",
        "Find the chance that one line dies out. The release fails only if every line does.",
        "Try n = 1, 2, 3 and so on, or take logarithms.",
    ],
    given="K risk",
    moral="When births outpace deaths, success is possible. It takes numbers to make it likely.",
)

LAST_ONE = Question(
    "last_one",
    2,
    Number(
        lambda n: n.life * _harmonic(n.pack),
        {
            "life*ln(pack)": "That is the handout's. When the smooth curve reaches 1, is the last "
            "predator dead? Count whole deaths, one wait at a time.",
            "life*pack": "That lets them die in turn, each starting its clock when the last has "
            "died. But all are at risk at once.",
            "life/pack": "That is the wait for the first death. How many more must follow?",
            "life*(ln(pack) + 1)": "You have added the last one's life to the handout's time. But "
            "the smooth curve is also inexact for three or two animals. Add up the true waits.",
            lambda n: n.life * (_harmonic(n.pack) - 1): "One predator is still alive at that time.",
            lambda n: _harmonic(n.pack) / n.life: "You have used life as the death rate. But it is "
            "a time. What rate gives that mean lifetime?",
            "life": "That is the mean life of any one predator. But the pack lasts as long as its "
            "luckiest member.",
        },
        units="years",
    ),
    hints=[
        "While k predators are alive, what is the total rate of deaths? How long is the mean wait?",
        "Waits have no memory, so each death starts a fresh wait, with one predator fewer.",
        "The mean of a sum is the sum of the means. Python's sum and range can add them up.",
    ],
    given="pack life",
    moral="The last few animals take most of the time, and there the mean field is at its worst.",
)

ADVICE = Question(
    "advice",
    3,
    Written(
        {
            "Says that stability belongs to the mean field, which cannot reach zero. With so few "
            "whole animals, chance can, and zero is absorbing.": 1,
            "Says that one run cannot measure a risk, and asks for the share of many runs that "
            "lose a species within a stated time, with its standard error.": 1,
            "Says that a larger K weakens the damping, so that wider swings may lose the prey, and "
            "offers something better, such as a larger area or occasional newcomers.": 1,
        }
    ),
    hints=[
        "The report makes three claims. Take them one at a time.",
        "If half of all runs lost a species, how surprising would the report's run be? And what "
        "does K do to the real part of the eigenvalues?",
    ],
)

# From the linear equations for the chances of all states with up to 260 of each species.
FISHED = Question(
    "fished",
    3,
    _Estimate(
        "27.2, 0.673",
        {
            "32.8, 0.786": "Your mean field is right, but your sea is too quiet. Did you take the "
            "catch off the prey's birth rate? A fish that is born and one that is caught are two "
            "events.",
            "21.1, 0.68": "Did you start at the equilibrium of the unfished model? Fishing moves "
            "it.",
            "32.4, 0.673": "The share is right. But is that time the median? A few long runs pull "
            "another kind of average upward.",
            "27.2, 0.327": "The time is right. Check which column is which, and whether the "
            "species that goes first has the smaller entry or the larger.",
            "27.2, 67.3": "The time is right. Give the share as a fraction, between 0 and 1.",
        },
        names="median|time|t, share|fraction|p",
        rtol=0.06,
        units="years, ",
    ),
    hints=[
        "There are six events. The start is where both rates of their mean field are zero.",
        "Give pp.extinction_times an until that is long enough for every run to lose a species.",
        "The smaller entry of each row is that run's first extinction. Compare the two columns "
        "to see whose it was.",
    ],
    moral="With no fishing the predators went first in 4% of the runs. Now they usually do.",
)

SQUARE = Question(
    "square",
    2,
    Formula(
        "2*(beta - mu)*x^2 + (beta + mu)*x",
        {
            "2*(beta - mu)*x^2": "That is the chain rule, which holds for smooth change. Expand "
            "(x + 1)^2 - x^2 in full: a jump leaves one more term.",
            "(beta - mu)*x*(2*x + 1)": "Check the death. Is (x - 1)^2 - x^2 just the negative of "
            "the change at a birth?",
            "2*(beta - mu)*x + beta + mu": "Your changes are right. But beta and mu are rates for "
            "one animal. How often does the whole population have a birth?",
            "(beta + mu)*x": "You have squared the change of x. The question asks for the change "
            "of its square.",
            "beta*x*(x + 1)^2 + mu*x*(x - 1)^2": "You have used the values of x^2 after each "
            "event. The drift needs the changes.",
        },
        letters="beta mu x",
    ),
    hints=[
        "By how much does x^2 change at a birth? By how much at a death?",
        "Multiply each of those changes by the rate of its event, and add.",
    ],
    moral="Even if births balance deaths, x^2 drifts upward: the runs spread out around the mean.",
)

TWINS = Question(
    "twins",
    3,
    Formula(
        "(sqrt(1 + 4*mu/beta) - 1)/2",
        {
            "mu/(2*beta)": "That is the risk for single births at twice the rate. It has the same "
            "mean field, but is it the same random model? Start from the first event.",
            "mu/beta": "That is for single births. How many animals are alive just after the "
            "founder has had twins? Count the mother.",
            "mu/(beta + mu)": "That is the chance that the founder dies childless. Her line can "
            "also die out later.",
            "(-sqrt(1 + 4*mu/beta) - 1)/2": "That solves the equation, but can it be a chance?",
            "1": "That is always a root. Divide it out, and look for a smaller one.",
        },
        letters="beta mu",
        positive=["2*beta - mu"],
    ),
    hints=[
        "The founder's first event is a death or a birth. After a birth, how many independent "
        "lines must all die out?",
        "You get a cubic equation for q. One root is the same as in the lesson, whatever the "
        "rates are, so you can divide by its factor.",
        "Use q^3 - 1 = (q - 1)*(q^2 + q + 1).",
    ],
    moral="For the same mean field, births in bunches are riskier than births one by one.",
)

SET = QuestionSet(
    [TEMPO, NEXT_EVENT, MEAN_RATES, STEP, FOUNDERS, LAST_ONE, ADVICE, FISHED, SQUARE, TWINS],
    numbers={
        "x0": (30, 24, 28, 35, 40, 45),
        "y0": (12, 8, 10, 14, 15, 18),
        "K": (280, 240, 260, 300, 320),
        "risk": (0.05, 0.01, 0.02, 0.03),
        "pack": (12, 8, 9, 10, 14, 15),
        "life": (4, 3, 5, 6),
    },
    sound=lambda n: (
        0.05 < _needed(n) % 1 < 0.95 and 1 < _needed_for_first_event(n) < math.floor(_needed(n))
    ),
)
