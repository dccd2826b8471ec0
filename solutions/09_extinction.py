# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] nbgrader={"grade": false, "grade_id": "introduction", "locked": true, "schema_version": 3, "solution": false, "task": false}
# # Solutions 9. Whole animals and chance
#
# These go with [lesson 9](../notebooks/09_extinction.ipynb). **10 questions, 21 points, about 120 minutes.** They get harder as they go, and each stands by itself. Questions 5, 7, 8 and 9 draw on part 2 of the lesson.
#
# Work on paper first. Put your answer in place of the three dots, run that cell, and then run the check below it, as often as you like.
#
# - Type a **formula** in quotes, with every `*`, as in `"sqrt(beta*x^2 + mu)/2"`, or build it in SymPy. Any equivalent form will do.
# - Give a **number** to three significant digits or more, or let Python work it out. Your own numbers are in `given`, as in `given.K`.
# - For a **hint**, remove the `#` in front of `q.hint`, and run the cell. Each run gives one more.
#
# Throughout, $x$ and $y$ count whole animals, all parameters are positive, and time is in years.

# %% nbgrader={"grade": false, "grade_id": "setup", "locked": true, "schema_version": 3, "solution": false, "task": false}
import matplotlib.pyplot as plt
import numpy as np
import sympy as sp

import predprey_lib as pp
from predprey_course import questions

q = questions("09_extinction")
given = q.params

# %% [markdown] nbgrader={"grade": false, "grade_id": "tempo-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 1. Predict: a warmer pond (1 point)
#
# Three water fleas are put into each of many ponds. Each flea gives birth at the rate $\beta$ and dies at the rate $\mu$, with $\beta > \mu$. In warm ponds both rates are twice what they are in cold ones. How do the warm ponds compare? Answer with the letter at the start of its line, in quotes.
#
# - **a.** Fewer of their populations die out, since they grow twice as fast.
# - **b.** More of their populations die out, since each flea lives half as long.
# - **c.** The same share die out, and they do so in half the time.
# - **d.** The same share die out, and they take just as long to do so.

# %% nbgrader={"grade": false, "grade_id": "tempo", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
tempo = "c"
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "tempo-check", "locked": true, "points": 1, "schema_version": 3, "solution": false, "task": false}
q.check("tempo", tempo)
### BEGIN HIDDEN TESTS
assert q.passed("tempo")
### END HIDDEN TESTS

# %%
# q.hint("tempo")

# %% [markdown] nbgrader={"grade": false, "grade_id": "tempo-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The next event is a birth with the chance $\beta/(\beta + \mu)$, which doubling leaves alone. So every sequence of births and deaths is as likely as before, and the risk stays $(\mu/\beta)^3$. But the total rate is doubled, so every wait is halved. A warm pond is a film of a cold one, played at twice the speed.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "next_event-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 2. Compute: what happens next? (1 point)
#
# An island has $x_0$ prey and $y_0$ predators. A prey is born at the rate $0.6\,x$, and one is eaten at the rate $0.03\,xy$. A predator is born at the rate $0.01\,xy$, and one dies at the rate $0.5\,y$. These are four separate events.
#
# How many **days** is the mean wait for the next event, in a year of 365? And what is the chance, between 0 and 1, that this event is a prey being eaten? Run the next cell for your numbers, and answer with a pair `(days, chance)`.

# %% nbgrader={"grade": false, "grade_id": "next_event-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("next_event")

# %% nbgrader={"grade": false, "grade_id": "next_event", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
x, y = given.x0, given.y0
rates = [0.6 * x, 0.03 * x * y, 0.01 * x * y, 0.5 * y]
next_event = (365 / sum(rates), rates[1] / sum(rates))
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "next_event-check", "locked": true, "points": 1, "schema_version": 3, "solution": false, "task": false}
q.check("next_event", next_event)
### BEGIN HIDDEN TESTS
assert q.passed("next_event")
### END HIDDEN TESTS

# %%
# q.hint("next_event")

# %% [markdown] nbgrader={"grade": false, "grade_id": "next_event-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The total rate is $r = 0.6\,x_0 + 0.04\,x_0y_0 + 0.5\,y_0$ events per year. The mean wait is $1/r$ years, or $365/r$ days. The kill's share of the total is $0.03\,x_0y_0/r$. As a check, the shares of the four events must add up to 1.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "mean_rates-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 3. Find the error: litters and fights (2 points)
#
# A model has four events.
#
# | Event | Its rate in the whole population |
# |---|---|
# | A prey has a litter of three. | $ax$ |
# | A predator eats one prey, and at that moment has one cub. | $bxy$ |
# | A predator dies. | $cy$ |
# | Two predators fight, and both die. | $my\,(y - 1)$ |
#
# A handout says:
#
# > Each event gives one term. So the mean field is $x' = ax - bxy$ and $y' = -cy - my\,(y - 1)$.
#
# Give the true $x'$ and $y'$, as a pair of formulas in $a$, $b$, $c$, $m$, $x$ and $y$: `("...", "...")`. Keep each rate exactly as the table has it.

# %% nbgrader={"grade": false, "grade_id": "mean_rates", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
a, b, c, m, x, y = sp.symbols("a b c m x y")
changes = sp.Matrix([[3, -1, 0, 0], [0, 1, -1, -2]])  # a column for each event
mean_rates = tuple(changes * sp.Matrix([a * x, b * x * y, c * y, m * y * (y - 1)]))
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "mean_rates-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("mean_rates", mean_rates)
### BEGIN HIDDEN TESTS
assert q.passed("mean_rates")
### END HIDDEN TESTS

# %%
# q.hint("mean_rates")

# %% [markdown] nbgrader={"grade": false, "grade_id": "mean_rates-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Each term is a rate *times a change*. A litter adds 3 to $x$, and a fight takes 2 from $y$. A meal changes both counts, so it appears in both equations:
#
# $$
# x' = 3ax - bxy, \qquad y' = bxy - cy - 2my\,(y - 1).
# $$
#
# The handout's predators could never increase, which should have raised a doubt. To check, type the events into `pp.Events`, and ask for `.mean_field()`.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "step-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 4. Find the error, and write a function: one step (2 points)
#
# A computer's basic random numbers lie evenly between 0 and 1. Two of them, $u$ and $v$, are enough for one step of Gillespie's method.
#
# - The **wait** is the time $t$ at which the chance that nothing has happened yet has fallen to $u$.
# - The **event** is the one that a dart hits, a fraction $v$ of the way along the rates laid end to end. Events are numbered from 0.
#
# A handout does it like this:
#
# ```python
# wait = -np.log(u) * sum(rates)
# event = int(v * len(rates))
# ```
#
# Write a correct version, which returns the pair `(wait, event)`. `rates` is a list of any length, with a positive sum. Draw no random numbers of your own, and ignore a dart that lands exactly on a border.


# %% nbgrader={"grade": false, "grade_id": "step", "locked": false, "schema_version": 3, "solution": true, "task": false}
def step(rates, u, v):
    ### BEGIN SOLUTION
    total = sum(rates)
    event, end = 0, rates[0]
    while end <= v * total:
        event += 1
        end += rates[event]
    return -np.log(u) / total, event
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "step-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("step", step)
### BEGIN HIDDEN TESTS
assert q.passed("step")
### END HIDDEN TESTS

# %%
# q.hint("step")

# %% [markdown] nbgrader={"grade": false, "grade_id": "step-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Both lines were wrong. With the total rate $r$, solving $e^{-rt} = u$ gives $t = -(\ln u)/r$. Units would have caught the slip, since a wait is in years and $r$ is per year. This wait has the right distribution: it exceeds $t$ when $u < e^{-rt}$, which has the chance $e^{-rt}$.
#
# The second line gave every event the same length. It would even choose one whose rate is zero, such as the death of an animal that is not there.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "founders-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 5. Compute: how many lynx? (2 points)
#
# Lynx are to be released among $K$ hares. A lynx gives birth at the rate $dx$ and dies at the rate $c$, with $d = 0.002$ and $c = 0.4$. The release succeeds or fails while the lynx are still few, so take the hares to stay at $x = K$. Ignore the need for mates.
#
# What is the smallest number of lynx for which the chance that they die out is below your `risk`? Answer with a whole number.

# %% nbgrader={"grade": false, "grade_id": "founders-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("founders")

# %% nbgrader={"grade": false, "grade_id": "founders", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
one_line = 0.4 / (0.002 * given.K)
founders = 1
while one_line**founders >= given.risk:
    founders += 1
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "founders-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("founders", founders)
### BEGIN HIDDEN TESTS
assert q.passed("founders")
### END HIDDEN TESTS

# %%
# q.hint("founders")

# %% [markdown] nbgrader={"grade": false, "grade_id": "founders-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** With the hares fixed, the lynx have plain births and deaths, with $\beta = dK$ and $\mu = c$. One line dies out with the chance $c/(dK)$, which is $1/R$ for lesson 3's $R$. All $n$ die out with the chance $R^{-n}$, so we need
#
# $$
# n > \frac{\ln(1/\text{risk})}{\ln R},
# $$
#
# and round *up*. Lesson 3 said that any release succeeds if $R > 1$. Now we see that as $R$ falls toward 1, the number of lynx that you need grows without bound.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "last_one-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 6. Find the error: the last predator (2 points)
#
# The prey are gone, and $n$ predators are left. None is born, and each dies at the rate $c$, independently of the others. A handout says:
#
# > The predators follow $y = ne^{-ct}$. This reaches one animal at $t = (\ln n)/c$. So that is the mean time until they are extinct.
#
# Try it for $n = 1$, and you will see that it cannot be right. Find the exact mean time until the last predator dies, in years, as a number. Your $n$ is `pack`, and `life` is a predator's mean lifetime in years.

# %% nbgrader={"grade": false, "grade_id": "last_one-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("last_one")

# %% nbgrader={"grade": false, "grade_id": "last_one", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
death_rate = 1 / given.life
last_one = sum(1 / (death_rate * alive) for alive in range(given.pack, 0, -1))
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "last_one-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("last_one", last_one)
### BEGIN HIDDEN TESTS
assert q.passed("last_one")
### END HIDDEN TESTS

# %%
# q.hint("last_one")

# %% [markdown] nbgrader={"grade": false, "grade_id": "last_one-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** While $k$ are alive, deaths come at the total rate $ck$, so the next takes $1/(ck)$ on average. Waits have no memory, so we add them up from $k = n$ down to 1:
#
# $$
# \frac{1}{c}\left(\frac{1}{n} + \frac{1}{n - 1} + \dots + \frac{1}{2} + 1\right),
# $$
#
# where $1/c$ is the mean lifetime. For $n = 1$ this gives one lifetime, as it must, where the handout gave zero. For large $n$ the bracket is about $\ln n + 0.58$, so the handout is always short by more than half a lifetime.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "advice-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 7. In words: is the reserve safe? (3 points)
#
# A report on a small reserve uses lesson 3's model, with a carrying capacity for the prey. It says:
#
# > The equilibrium, with 25 prey and 30 predators, is a stable spiral, so neither species can die out. To be sure, we made a random run of 50 years, and both survived. For extra safety, we advise feeding the prey, so as to make $K$ five times as large.
#
# Reply in five to seven sentences. Take up each of the three claims, and say what you would compute, and what you would advise instead.

# %% [markdown] nbgrader={"grade": true, "grade_id": "advice-text", "locked": false, "points": 3, "schema_version": 3, "solution": true, "task": false}
# **Model answer.** The stable spiral belongs to the mean field, in which no population ever reaches zero. With a few dozen whole animals, chance keeps the swings going, and one deep trough ends a species for good. One run says very little: even if the risk were one half, every second run would look like yours. I would make a few thousand, and report the share that lose a species within 50 years, with its standard error. Feeding the prey does not raise their equilibrium $c/d$, and it cuts the damping rate $ac/(2dK)$ to a fifth, so the swings widen and the prey may be lost sooner. I would compare runs at both values of $K$ before trying it. A larger reserve is a better bet, since with a stable equilibrium the time to extinction grows about exponentially with its size.

# %%
# q.hint("advice")
# q.rubric("advice")

# %% nbgrader={"grade": false, "grade_id": "advice", "locked": false, "schema_version": 3, "solution": true, "task": false}
# The points that you earn by the rubric:
### BEGIN SOLUTION
q.rubric("advice")
advice = 3
### END SOLUTION

# %% nbgrader={"grade": false, "grade_id": "advice-check", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.check("advice", advice)

# %% [markdown] nbgrader={"grade": false, "grade_id": "fished-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 8. Simulate: fishing on a small reef (3 points)
#
# Take the lesson's four events for the classic model, with $a = 0.8$, $c = 0.4$ and $b = d = 0.02$. Now add a fleet, which catches each animal of either species at the rate $E = 0.3$. Each catch is an event that removes one animal.
#
# Start at the equilibrium of the *fished* mean field, with both species present, and make at least 4,000 runs. Find the median time to the first extinction, and the share of runs, between 0 and 1, in which the **predators** go first. Answer with a pair `(median, share)`. The check allows 6% for luck.

# %% nbgrader={"grade": false, "grade_id": "fished", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
reef = pp.Events(
    ("a*x", {"x": +1}),
    ("b*x*y", {"x": -1}),
    ("E*x", {"x": -1}),
    ("d*x*y", {"y": +1}),
    ("c*y", {"y": -1}),
    ("E*y", {"y": -1}),
    params={"a": 0.8, "b": 0.02, "c": 0.4, "d": 0.02, "E": 0.3},
)
lost = pp.extinction_times(reef, (35, 25), until=1000, runs=4000, seed=1)
fished = (np.median(lost.min(axis=1)), np.mean(lost[:, 1] < lost[:, 0]))
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "fished-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("fished", fished)
### BEGIN HIDDEN TESTS
assert q.passed("fished")
### END HIDDEN TESTS

# %%
# q.hint("fished")

# %% [markdown] nbgrader={"grade": false, "grade_id": "fished-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The start is $\big((c + E)/d,\ (a - E)/b\big) = (35, 25)$. The median is about 27 years, and the predators go first in about two runs out of three. With no fishing the median was much the same, but the prey nearly always went first. Fishing has moved the equilibrium away from the prey's edge, and toward the predators'.
#
# It is tempting to give the prey a birth rate of $(a - E)\,x$, and no catch. That has the same mean field, but fewer events and so less noise, and it overstates the time by a fifth. Merging $cy$ with $Ey$ is harmless, since both make the same change.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "square-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 9. Derive: how fast do runs spread? (2 points)
#
# Each of $x$ animals gives birth at the rate $\beta$, and dies at the rate $\mu$. To learn how far the runs stray from their mean, we need to follow $x^2$ as well as $x$.
#
# Find the exact drift of $x^2$, that is, its average rate of change when there are $x$ animals. Give a formula in `beta`, `mu` and `x`.

# %% nbgrader={"grade": false, "grade_id": "square", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
beta, mu, x = sp.symbols("beta mu x")
square = beta * x * ((x + 1) ** 2 - x**2) + mu * x * ((x - 1) ** 2 - x**2)
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "square-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("square", square)
### BEGIN HIDDEN TESTS
assert q.passed("square")
### END HIDDEN TESTS

# %%
# q.hint("square")

# %% [markdown] nbgrader={"grade": false, "grade_id": "square-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** A birth changes $x^2$ by $2x + 1$, and a death by $-2x + 1$. Multiply by the rates $\beta x$ and $\mu x$, and add:
#
# $$
# 2\,(\beta - \mu)\,x^2 + (\beta + \mu)\,x .
# $$
#
# The chain rule would give only the first term. The second is the work of chance, and it holds the *sum* of the two rates. If $\beta = \mu$, the mean stays at its start $n$, while the mean of $x^2$ grows as $n^2 + 2\mu nt$. So the runs spread without limit. Nearly all end at zero, and a few huge ones hold up the mean.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "twins-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 10. A new model: always twins (3 points)
#
# An animal dies at the rate $\mu$. At the rate $\beta$ it gives birth to twins, and lives on, so that a birth takes $x$ to $x + 2$. Suppose that $2\beta > \mu$, so that the mean field grows.
#
# Find the chance that the line of one founder dies out, as a formula in `beta` and `mu`.

# %% nbgrader={"grade": false, "grade_id": "twins", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
beta, mu, chance = sp.symbols("beta mu chance", positive=True)
equation = mu + beta * chance**3 - (beta + mu) * chance
roots = sp.solve(sp.cancel(equation / (chance - 1)), chance)
twins = max(roots, key=lambda root: root.subs({beta: 1, mu: 1}))  # the positive one
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "twins-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("twins", twins)
### BEGIN HIDDEN TESTS
assert q.passed("twins")
### END HIDDEN TESTS

# %%
# q.hint("twins")

# %% [markdown] nbgrader={"grade": false, "grade_id": "twins-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The first event is a death, or else a birth that leaves *three* animals. So
#
# $$
# q = \frac{\mu}{\beta + \mu} + \frac{\beta}{\beta + \mu}\,q^3,
# \qquad\text{or}\qquad
# (q - 1)\,(\beta q^2 + \beta q - \mu) = 0 .
# $$
#
# As in the lesson, we want the smallest root that is not negative:
#
# $$
# q = \frac{\sqrt{1 + 4\mu/\beta} - 1}{2}.
# $$
#
# To check it, put $\mu = 2\beta$, where the mean field stops growing. Then $q = 1$, as it should be. With $\beta = \mu = 0.4$ the risk is 0.618. The lesson's animal, with single births at the rate 0.8, has the same mean field and a risk of only 0.5.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "closing", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## How far have you come?
#
# Run the cell below at any time. When you have done what you can, read the [worked solutions](../solutions/09_extinction.ipynb).

# %% nbgrader={"grade": false, "grade_id": "summary", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.summary()
