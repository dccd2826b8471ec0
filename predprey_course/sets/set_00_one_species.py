"""The self-checks of solutions/00_one_species."""

import math

from ..checks.formulas import Formula
from ..checks.functions import Function
from ..checks.namespace import Params
from ..checks.numbers import Number
from ..checks.question import Question, QuestionSet
from ..checks.words import Choice, Written


def _seasons(x0: float, a: float, K: float, dt: float, steps: int) -> float:
    return _euler(x0, a, K, dt, [n * dt for n in range(steps)])


def _euler(x: float, a: float, K: float, dt: float, times: list[float]) -> float:
    for t in times:
        x += dt * a * x * (1 + math.cos(2 * math.pi * t) - x / K)
    return x


def _forecast(n: Params) -> tuple[float, float]:
    u0, u1, u2 = 1 / n.x0, 1 / n.x1, 1 / n.x2
    return math.log((u0 - u1) / (u1 - u2)) / n.T, (u0 - 2 * u1 + u2) / (u0 * u2 - u1**2)


def _sound(n: Params) -> bool:
    """The quota is neither slight nor near its limit, and the last count is well short of K."""
    return 0.4 < 4 * n.Q / (n.a * n.K) < 0.85 and 1.3 < _forecast(n)[1] / n.x2 < 2.2


RECORDS = Question(
    "records",
    1,
    Choice(
        "c",
        {
            "a": "That culture passes 550 twice, once going up and once going down. How many "
            "rates can f give to one size?",
            "b": "Look at the moment of overtaking. The two cultures are then the same size. Can "
            "one be growing faster than the other?",
            "d": "A week at rest tells you the value of f(100). Can that value be different on "
            "the eighth day?",
        },
        wording={
            "a": "A culture climbs from 20 to 600, and then sinks back to settle at 500.",
            "b": "A culture that starts at 20 overtakes one that started at 60 on the same day.",
            "c": "A culture that starts at 20 dwindles, while one that starts at 60 grows.",
            "d": "A culture stays at exactly 100 for a week, and then begins to grow.",
        },
    ),
    hints=[
        "Each size has one arrow on the phase line, the same for every culture and every day.",
        "Try to draw the arrows for each record. Does any size need two different ones?",
    ],
    moral="Different sizes may have different fates. One size can have only one.",
)

FAMINE = Question(
    "famine",
    2,
    Number(
        "-ln(1 - loss/100), -ln(2)/ln(1 - loss/100)",
        {
            "loss/100, 100*ln(2)/loss": "A rate is not the share that is lost in a whole day, "
            "because the culture shrinks as the day goes on. With your c, what does exp(-c*t) "
            "leave after one day?",
            "loss/100, 50/loss": "That takes away the same number every day. But each day's loss "
            "is a share of those that are left. Start from the solution of x' = -c*x.",
            "-ln(loss/100), -ln(2)/ln(loss/100)": "You have used the share that is lost. Which "
            "share does exp(-c*t) describe?",
            "ln(1 - loss/100), -ln(2)/ln(1 - loss/100)": "The time is right. But the equation "
            "has its own minus sign, so your c would make the culture grow.",
            "-log10(1 - loss/100), -ln(2)/ln(1 - loss/100)": "The time is right, but c has the "
            "wrong kind of logarithm. Which one undoes exp?",
        },
        names="c|rate, half_life|t",
        units="per day, days",
    ),
    hints=[
        "The solution is x0*exp(-c*t). What share of the culture does it leave after one day?",
        "Set that equal to the share that really survives, and take natural logarithms (np.log). "
        "Then ask when the share left is one half.",
    ],
    given="loss",
    moral="A rate and a daily share are nearly the same only when both are small.",
)

TUMOR = Question(
    "tumor",
    2,
    Formula(
        "K/e, a*K/e",
        {
            "K/2, a*K*ln(2)/2": "Those are the handout's. Halfway is right for a parabola, which "
            "is symmetric. How do you find the top of any other curve?",
            "K/2, a*K/4": "Those belong to the logistic model. This curve is no parabola, so "
            "look for its top afresh.",
            "e*K, -a*e*K": "That size is beyond K, where the tumor shrinks. Check the sign of the "
            "derivative of ln(K/x).",
            "K/e, a": "The size is right. Your rate is per capita, and the question asks for x'.",
            "K/e, -a*K/e": "The size is right. But a tumor below K grows, and your rate is "
            "negative. Is K/x more or less than 1 there?",
            "K, 0": "Growth stops there. You want the size at which the slope of the curve is "
            "zero, and not its height.",
        },
        letters="a K",
        names="size|x, rate|x'",
    ),
    hints=[
        "Growth is fastest at the top of the graph of x' against x. What is the slope there?",
        "Write ln(K/x) as ln(K) - ln(x), and differentiate the rate by the product rule.",
        "Solve for ln(K/x) first, and then for x. Put that size back into the model.",
    ],
    moral="Two models can share a phase line, and still make the journey at different speeds.",
)

SEASONS = Question(
    "seasons",
    2,
    Function(
        _seasons,
        {
            lambda x0, a, K, dt, steps: _euler(x0, a, K, dt, [0] * steps): "Your seasons never "
            "change. Does your clock move at each step, and does it move by the right amount?",
            lambda x0, a, K, dt, steps: _euler(
                x0, a, K, dt, [(n + 1) * dt for n in range(steps)]
            ): "Your clock runs one step ahead. At which end of a step does Euler's method read "
            "the rate?",
            lambda x0, a, K, dt, steps: _euler(
                x0, a, K, 1, [n * dt for n in range(steps)]
            ): "Your clock is right, but each step adds a whole year's growth. For how long does "
            "the rate act?",
            lambda x0, a, K, dt, steps: _seasons(x0, a, K, dt, steps - 1): "You take one step too "
            "few. Count how often your loop runs when steps is 1.",
            lambda x0, a, K, dt, steps: _seasons(x0, a, K, dt, 1): "You take one step, however "
            "many are asked for. Is your return inside the loop? Or does every step start again "
            "from x0?",
            lambda x0, a, K, dt, steps: _seasons(x0, a, K, dt, steps + 1): "You take one step too "
            "many. Count how often your loop runs when steps is 1.",
            lambda *v: max(
                0, _seasons(*v)
            ): "Yours never goes below zero, but Euler's method does, "
            "if a step is too long. Return what the method gives, so that the fault can be seen.",
        },
        trials=[
            (100, 0.8, 500, 0.25, 1),
            (100, 0.8, 500, 0.25, 2),
            (100, 0.8, 500, 0.1, 3),  # np.arange(0, steps*dt, dt) has one time too many here
            (100, 0.8, 500, 0.1, 7),
            (900, 0.5, 300, 0.1, 10),
            (2, 0.6, 40, 0.04, 58),  # few enough steps for SymPy on a slow computer
            (0.003, 1.7, 0.02, 0.3, 5),
            (900, 2, 300, 0.75, 1),  # overshoots zero
        ],
    ),
    hints=[
        "Keep track of two things, the time t and the size x. They start at 0 and at x0.",
        "In a loop over range(steps), work out the rate from the present t and x. Only then move "
        "both of them on. Return x after the loop.",
    ],
    moral="When the rate depends on the clock, the size alone no longer tells you the future.",
)

QUOTA = Question(
    "quota",
    3,
    Number(
        "K*(1 - sqrt(1 - 4*Q/(a*K)))/2, K*(1 + sqrt(1 - 4*Q/(a*K)))/2",
        {
            "K*(1 + sqrt(1 - 4*Q/(a*K)))/2, K*(1 - sqrt(1 - 4*Q/(a*K)))/2": "You have found both "
            "equilibria, but mixed up their roles. Draw the arrows between them.",
            "0, K": "Those are the equilibria with no fishing. Is x' still zero there?",
            "Q/a, K - Q/a": "Those come from straight-line approximations to the growth, near 0 "
            "and near K. This quota is too large for that. Keep the whole parabola.",
            "K*(1 - sqrt(1 + 4*Q/(a*K)))/2, K*(1 + sqrt(1 + 4*Q/(a*K)))/2": "Your fished stock "
            "settles above K. Check the sign of Q in your quadratic.",
            "K*(1 - sqrt(1 - 4*Q/(a*K)))/2, K": "The tipping point is right. But the fleet goes "
            "on fishing. What is x' at your level?",
            "K/2, K*(1 + sqrt(1 - 4*Q/(a*K)))/2": "The level is right. But work out x' for a "
            "stock a little below your tipping point. Does it really fall?",
        },
        names="tipping|unstable|threshold, level|stable|steady",
        units="tons of fish, tons of fish",
    ),
    hints=[
        "Sketch the logistic parabola, and lower it by Q. Where does it cross the axis now?",
        "Multiply out x' = 0, and you have a quadratic equation in x.",
        "Its roots cut the phase line into three parts. Draw the arrow in each.",
    ],
    given="a K Q",
    moral="An unstable equilibrium is never seen for long, but it divides one fate from another.",
)

ADVICE = Question(
    "advice",
    3,
    Written(
        {
            "Says that under the quota x' is negative everywhere below K/2, so a stock that is "
            "knocked below it keeps falling, and collapses.": 1,
            "Says that under the share K/2 is stable, and shows it by the signs of x' or by the "
            "slope there.": 1,
            "Recommends the share, and gives the cause in plain words: its catch shrinks when the "
            "stock does, while the quota takes as much from fewer fish.": 1,
        }
    ),
    hints=[
        "Draw the logistic parabola. Add each plan's catch, as a line in the same picture.",
        "The stock rises where the parabola is above the line. Look just to the left of K/2.",
    ],
)

FORECAST = Question(
    "forecast",
    3,
    Number(
        _forecast,
        {
            "ln(x1/x0)/T, (1 - (x0/x1)^2)/(1/x2 - x0/x1^2)": "Your a treats the first interval as "
            "Malthusian growth. But crowding has slowed it already. What changes by exactly the "
            "same factor in both intervals?",
            lambda n: (math.log(n.x1 / n.x0) / n.T, _forecast(n)[1]): "K is right. But your a is "
            "the average per capita rate between two counts, which crowding has already lowered.",
            lambda n: (_forecast(n)[0] * n.T, _forecast(n)[1]): "K is right. But the counts are "
            "more than a day apart, and a is a rate per day.",
            lambda n: (_forecast(n)[0], 1 / _forecast(n)[1]): "Your a is right. The other number "
            "is where u = 1/x ends up. Turn it back into a population.",
            lambda n: (-_forecast(n)[0], _forecast(n)[1]): "K is right. But the culture grows, "
            "and your a is negative. Check the sign in the exponent.",
        },
        names="a, K",
        units="per day, animals",
    ),
    hints=[
        "Work with u = 1/x, as the lesson did. What does the gap u - 1/K do in each T days?",
        "Both intervals multiply the gap by the same factor, exp(-a*T). Write that down twice.",
        "Subtract one equation from the other, and 1/K drops out. That gives the factor. Then "
        "either equation gives K.",
    ],
    given="T x0 x1 x2",
    moral="All that the counts say about K lies in how much the growth has slowed.",
)

SET = QuestionSet(
    [RECORDS, FAMINE, TUMOR, SEASONS, QUOTA, ADVICE, FORECAST],
    numbers={
        "loss": (30, 20, 25, 35, 40),
        "a": (0.5, 0.4, 0.45, 0.6),
        "K": (1000, 800, 900, 1200),
        "Q": (85, 65, 70, 95, 110),
        "T": (2, 3, 4),
        "x0": (20, 16, 18, 22, 24),
        "x1": (90, 80, 85, 95, 100),
        "x2": (260, 230, 245, 275, 290),
    },
    sound=_sound,
)
