"""The self-checks of solutions/05_holling_tanner."""

from ..checks.formulas import Formula
from ..checks.functions import Function
from ..checks.namespace import Params
from ..checks.numbers import Number
from ..checks.question import Question, QuestionSet
from ..checks.words import Choice, Written


def _verdict(x: float, a: float, K: float, D: float, p: float) -> str:
    return "unstable" if a * x * (K - D - 2 * x) / (K * (D + x)) > p else "stable"


def _sound(n: Params) -> bool:
    """At x0 = D, two mistakes give one number. At K = 10 h, the twin's peak needs no scaling."""
    return bool(abs(n.b * n.T * n.x0 - 1) > 0.15 and 10 * n.h != n.K)


CALM = Question(
    "calm",
    1,
    Choice(
        "a",
        {
            "b": "A single cull moves the populations, and changes no parameter. What does a "
            "stable limit cycle do after a push?",
            "c": "That stretches the prey's nullcline upward. Does it move the top of the hump "
            "sideways, or the predators' nullcline?",
            "d": "More efficient predators break even on fewer prey. Which way does that move "
            "their nullcline, and on which side of the hump is it already?",
        },
        wording={
            "a": "Trap some of the lynx all year, every year: raise c.",
            "b": "Remove many of the lynx just once, at the moment of their peak.",
            "c": "Bring in hares that recover faster from a crash: raise a.",
            "d": "Help the lynx to rear more young on each hare: raise e.",
        },
    ),
    hints=[
        "Sketch the hump and the vertical nullcline for populations that cycle.",
        "The top of the hump is at (K - D)/2, and the vertical line at c*D/(e*w - c). Which "
        "measure could put them in the other order?",
    ],
    moral="Predators that die sooner need more prey, which moves the crossing over the hump.",
)

KILLS = Question(
    "kills",
    1,
    Number(
        "y0*b*x0/(1 + b*T*x0)",
        {
            "x0*y0*b*x0/(1 + b*T*x0)": "That is the handout's number. Divide it by the number of "
            "lynx. Could one lynx handle so many hares in a year?",
            "b*x0/(1 + b*T*x0)": "That is what one lynx kills. The question asks about them all.",
            "b*x0*y0": "Those lynx search all year long. Yours also spend time on each meal.",
            "y0/T": "Those lynx do nothing but eat. Yours also need time to find each hare.",
        },
        units="hares per year",
    ),
    hints=[
        "Say in words what w*x/(D + x) counts, with its unit. What must you multiply it by?",
        "The top kill rate is w = 1/T, and half of it is reached at D = 1/(b*T).",
    ],
    given="b T x0 y0",
    moral="The response already counts the meetings, so the handout has one factor x too many.",
)

SQUIRRELS = Question(
    "squirrels",
    2,
    Formula(
        "b*x/(1 + b*T*x + s*U*z)",
        {
            "b*x/(1 + b*T*x)": "That is a lynx that ignores squirrels. Can it search for hares "
            "while it eats a squirrel?",
            "(b*x + s*z)/(1 + b*T*x + s*U*z)": "That counts every kill. The question asks for "
            "the hares alone.",
            "b*x*(1 - s*U*z)/(1 + b*T*x)": "Yours turns negative when squirrels are plentiful. "
            "They too are caught only during the time spent searching.",
            "b*x/((1 + b*T*x)*(1 + s*U*z))": "You found the time spent on squirrels as if there "
            "were no hares. There is only one time budget, so write one equation for it.",
            "b*x/(1 + b*T*x + s*T*z)": "Nearly. A squirrel has its own handling time.",
            "b*x/(1 + T*x + U*z)": "A lynx spends time only on the animals that it kills, and not "
            "on all that there are. Check the units of the terms that you added to 1.",
        },
        letters="x z b s T U",
        shorthand={"w": "1/T", "D": "1/(b*T)"},
        units="hares per lynx per year",
    ),
    hints=[
        "Call the fraction of time spent searching S. Write both kill rates in terms of S.",
        "Searching, handling hares and handling squirrels add up to 1. Solve that for S.",
    ],
    moral="Each squirrel buys the hares some time, although the two never meet.",
)

EXPERIMENT = Question(
    "experiment",
    3,
    Written(
        {
            "Proposes to disturb a culture, or to start several at clearly different distances "
            "from the balance, and to compare the sizes of the swings many turns later.": 1,
            "Gives all three predictions: swings whose size depends on the start for good "
            "(lesson 1), swings that fade away (lesson 3), and swings that all reach one size, "
            "which is not zero (limit cycle).": 1,
            "Names a way to be misled, and why: for example, slow change near a Hopf bifurcation "
            "looks neutral in a short record, or outside disturbances keep a fading swing "
            "going.": 1,
        }
    ),
    hints=[
        "One undisturbed record can look alike in all three models. What does each model do "
        "after a push?",
        "Think of one culture that starts with small swings, and one with large swings. How long "
        "would you have to watch them?",
    ],
)

_HOPF = "D*(e*w + c)/(e*w - c)"
_DET = "(a*c*(e*w - c)/(e*w + c))"
ONSET = Question(
    "onset",
    3,
    Number(
        f"{_HOPF}, 2*pi/sqrt({_DET})",
        {
            f"{_HOPF}, 2*pi/sqrt(a*c)": "The capacity is right. That period belongs to lesson "
            "1's model. Find this model's own determinant, at your K.",
            f"{_HOPF}, 2*pi/{_DET}": "The capacity is right. The determinant is the product of "
            "both eigenvalues. How large is each one?",
            f"{_HOPF}, sqrt({_DET})": "The capacity is right. Your second number is in radians "
            "per year. How long does a whole turn take?",
            f"{_HOPF}, 1/sqrt({_DET})": "The capacity is right. Your second number is the time "
            "for one radian, and not for one turn.",
        },
        names="K|capacity, period|T",
        units="prey, years",
        bounds=">, ",
    ),
    hints=[
        "Find x* from the predators' equation. Then choose K to put the top of the hump there.",
        "With a zero trace, the eigenvalues are ±i times the root of the determinant. They turn "
        "a small swing by that many radians in a year.",
        "The lesson's determinant is e*f*f_x*y*, and e*f = c at the equilibrium. Work out f_x "
        "and y* at your K.",
    ],
    given="a c e w D",
    moral="The cycle is born with no size, but with a definite period.",
)

TYPE_THREE = Question(
    "type_three",
    3,
    Formula(
        "2*x^3/(x^2 - D^2)",
        {
            "D + 2*x": "That is the threshold for the type II response. The prey's nullcline is "
            "no longer a parabola, so find its slope afresh.",
            "(D^2 + 3*x^2)/(2*x)": "Check the prey's nullcline. The kill term has x^2 on top, "
            "and the growth term cancels only one of those factors.",
            "2*x^3/(x^2 + D^2)": "Check a sign in the slope of the prey's nullcline. Does 1/x "
            "rise or fall?",
            "x": "At that capacity coexistence first appears. The question asks where it loses "
            "its stability.",
        },
        letters="a c e w D",
        shorthand=dict.fromkeys(["x", "x_star"], "D*sqrt(c/(e*w - c))"),
        positive=["e*w - c", "2*c - e*w"],
        bounds=">",
    ),
    hints=[
        "The lesson's argument with f and g holds for any rising response: the trace has the "
        "sign of the slope of the prey's nullcline.",
        "Solve x' = 0 for y, and multiply out into powers of x before you differentiate.",
        "Set the slope to zero. The equation is linear in 1/K.",
    ],
    moral="The threshold runs off to infinity as x* falls to D. Below that, no K is too rich.",
)

OUTSIDE = Question(
    "outside",
    1,
    Choice(
        "d",
        {
            "a": "To get there they would have to cross the unstable cycle, which is itself an "
            "orbit. Can two orbits cross?",
            "b": "The five-sided fence can be built for any positive parameters. Can an orbit "
            "get out of it?",
            "c": "Read the theorem's three conditions again. None mentions stability. The lesson "
            "used an unstable equilibrium only to get an inner edge that no orbit leaves by.",
        },
        wording={
            "a": "They make a wide detour, and then settle at the equilibrium.",
            "b": "They spiral outward, and their swings grow without limit.",
            "c": "Nothing: the Poincaré–Bendixson theorem needs an unstable equilibrium.",
            "d": "They spiral toward another cycle, which must exist.",
        },
    ),
    hints=[
        "Draw the fence, the unstable cycle and the equilibrium. Where is such an orbit confined?",
        "Does that region hold an equilibrium? Go through the conditions of the "
        "Poincaré–Bendixson theorem.",
    ],
    moral="A cycle that repels makes as good an inner edge as an equilibrium that repels.",
)

_PEAK = "2.039*(K/5)*(0.5/h)"
TWIN = Question(
    "twin",
    2,
    Number(
        f"17.78/a, {_PEAK}",
        {
            f"17.78*a, {_PEAK}": "The peak is right. Do prey that breed faster make the cycle "
            "longer, or shorter? Solve τ = a*t for t.",
            f"17.78, {_PEAK}": "The peak is right. The two periods are equal in the scaled time "
            "τ. Are they equal in years?",
            "17.78/a, 2.039*K/h": "The period is right. But the peak of 2.039 is a value of y, "
            "and not of v. Scale it with the first pair's numbers before you go back.",
            "17.78/a, 2.039*K/5": "The period is right. You scaled the predators as if they were "
            "prey. How many predators does a full habitat support?",
            "17.78/a, 2.039*(K/5)*(h/0.5)": "The period is right. If each predator needs more "
            "prey, should there be more predators, or fewer?",
            "17.78/a, 2.039*(K/5)/h": "The period is right. You went back with your own h. Did "
            "you use the first pair's h on the way to v?",
            "17.78, 2.039": "Those are the first pair's. The two cycles are the same in the "
            "scaled variables. Are they the same in years and in animals?",
        },
        names="period|T, peak|y",
        units="years, predators",
    ),
    hints=[
        "The two pairs have the same cycle in u = x/K, v = h*y/K and τ = a*t.",
        "Turn the period and the peak into τ and v with the first pair's numbers. Turn them back "
        "with yours.",
    ],
    given="a K h",
    moral="One computed cycle serves every pair of species with the same α, β and δ.",
)

VERDICT = Question(
    "verdict",
    2,
    Function(
        _verdict,
        {
            lambda x, a, K, D, p: _verdict(x, a, K, D, 0): "Yours asks only on which side of the "
            "hump the prey are. That settled it in part 1. What else is in the trace, now that "
            "the predators crowd each other?",
            lambda x, a, K, D, p: _verdict(x, 1, K, D, p): "Yours is right only when a = 1. Are "
            "both terms of your trace measured in the same unit of time?",
            lambda x, a, K, D, p: _verdict(x * K, a, K, D, p): "The scaled trace needs the scaled "
            "prey level u, and you are handed x.",
            lambda x, a, K, D, p: _verdict(x, a, K, D * K, p): "The scaled trace needs the scaled "
            "number δ, and you are handed D.",
            lambda *v: "stable" if _verdict(*v) == "unstable" else "unstable": "Your two verdicts "
            "have traded places. Which sign of the trace makes a small swing grow?",
        },
        trials=[
            (0.74, 1, 5, 1, 0.2),
            (0.74, 1, 5, 1, 0.23),
            (3.77, 0.8, 5, 1, 0.2),
            (0.74, 3, 5, 1, 0.5),
            (0.74, 0.5, 5, 1, 0.15),
            (1.8, 1, 5, 1, 0.1),
            (200, 2, 1000, 50, 0.85),
            (200, 2, 1000, 50, 0.9),
            (0.1, 1, 0.5, 0.1, 0.25),
            (0.2, 1, 1, 0.1, 0.3),
            (1, 1, 4, 6, 0.01),
            (37, 0.3, 90, 2, 0.0442),  # each pair lies on both sides of the border
            (37, 0.3, 90, 2, 0.0443),
            (0.3, 7, 11, 0.02, 6.19),
            (0.3, 7, 11, 0.02, 6.20),
            (4, 1.6, 60, 23, 0.1145),
            (4, 1.6, 60, 23, 0.1147),
        ],
    ),
    hints=[
        "The determinant is always positive, so the trace decides. Does the lesson's formula for "
        "it hold α, once you know u*?",
        "Turn the five arguments into u*, δ and β.",
    ],
    moral="A census stands in for w and h. Left of the hump is necessary, and not sufficient.",
)

TRIANGLE = Question(
    "triangle",
    3,
    Formula(
        "K*(a + c)^2/(4*a*c)",
        {
            "K": "That holds at both ends of the side. But try a point of it a little way "
            "up from the corner (K, 0).",
            "a*K/(4*c)": "You treated y/e as the whole of C. On the side, the prey make up part "
            "of C, so the predators' losses are smaller than that.",
            "a*K/(4*c) + K/2": "That holds at x = K/2, where the prey breed fastest. But the "
            "predators' losses also change along the side, so the worst point lies elsewhere.",
            "a*K/(4*c) + K": "That fence holds, but a smaller one does too. You bounded two "
            "terms separately, and they are not largest at the same x.",
            "K*(a + c)/c": "That fence holds, but a smaller one does too. Keep the prey's "
            "crowding term, and find the worst point of the side exactly.",
            "K*(a + c)/(2*a)": "That is the x at which the side is most likely to leak. How "
            "large must C be to stop the leak there?",
            "K*(a - c)^2/(4*a*c)": "Check the signs when you put y/e = C - x into the predators' "
            "losses.",
        },
        letters="a c e w D K",
        positive=["a - c"],
        bounds=">",
    ),
    hints=[
        "Find the rate of change of x + y/e along an orbit. The kill terms cancel.",
        "On the side, y/e = C - x. That leaves a parabola in x, which must nowhere be positive.",
        "Find the top of that parabola, and choose C to make its height zero.",
    ],
    moral="A sum in which the awkward terms cancel often makes a good fence.",
)

SET = QuestionSet(
    [CALM, KILLS, SQUIRRELS, EXPERIMENT, ONSET, TYPE_THREE, OUTSIDE, TWIN, VERDICT, TRIANGLE],
    numbers={
        "b": (0.05, 0.04, 0.06, 0.08),
        "T": (0.01, 0.008, 0.0125),
        "x0": (3000, 2000, 2500, 4000),
        "y0": (12, 8, 10, 15),
        "a": (1.5, 0.6, 0.8, 1.25),
        "c": (0.3, 0.25, 0.35, 0.4),
        "e": (0.4, 0.3, 0.5),
        "w": (2, 2.5, 3),
        "D": (3, 1.5, 2, 4),
        "K": (40, 20, 30, 60),
        "h": (2, 1.5, 2.5, 4),
    },
    sound=_sound,
)
