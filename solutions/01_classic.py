# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] nbgrader={"grade": false, "grade_id": "introduction", "locked": true, "schema_version": 3, "solution": false, "task": false}
# # Solutions 1. The classic model
#
# These go with [lesson 1](../notebooks/01_classic.ipynb). **10 questions, 23 points, about 150 minutes.** They get harder as they go, and each stands by itself. Questions 5 and 6 need part 2 of the lesson. For two sittings, stop after question 6.
#
# Work on paper first. Put your answer in place of the three dots, run that cell, and then run the check below it, as often as you like.
#
# - Type a **formula** in quotes, with every `*`, as in `"2*a*x^2/(1 + x)"`, or build it in SymPy. Write `ln(x)` and `sqrt(x)` for a logarithm and a root. Any equivalent form will do.
# - Give a **number** to three significant digits or more, or let Python work it out. Your own numbers are in `given`, as in `given.a`.
# - For a **hint**, remove the `#` in front of `q.hint`, and run the cell. Each run gives one more.
#
# Unless a question says otherwise, all parameters are positive, time is in years, and the model for hares $x$ and lynx $y$ is
#
# $$
# x' = ax - bxy, \qquad y' = -cy + dxy .
# $$

# %% nbgrader={"grade": false, "grade_id": "setup", "locked": true, "schema_version": 3, "solution": false, "task": false}
import matplotlib.pyplot as plt
import numpy as np
import sympy as sp

import predprey_lib as pp
from predprey_course import questions

q = questions("01_classic")
given = q.params

# %% [markdown] nbgrader={"grade": false, "grade_id": "census-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 1. Predict: the bottom of the crash (1 point)
#
# Hares and lynx are going around one of the model's cycles. Today the hares are at their very fewest. What are the lynx doing? Answer with a letter, in quotes.
#
# - **a.** They are at their very fewest too.
# - **b.** They are at their most numerous, and about to fall.
# - **c.** They are at their equilibrium level, and falling.
# - **d.** They are at their equilibrium level, and growing.

# %% nbgrader={"grade": false, "grade_id": "census", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
census = "c"
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "census-check", "locked": true, "points": 1, "schema_version": 3, "solution": false, "task": false}
q.check("census", census)
### BEGIN HIDDEN TESTS
assert q.passed("census")
### END HIDDEN TESTS

# %%
# q.hint("census")

# %% [markdown] nbgrader={"grade": false, "grade_id": "census-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** At a trough $x' = x\,(a - by) = 0$, so $y = a/b$, the equilibrium level. A loop crosses that line twice, once on each side of $x = c/d$. The trough is the crossing on the left, where $y' = y\,(dx - c) < 0$. So the lynx peaked earlier, and their own trough is still to come. To check, put a finger on the leftmost point of any loop in the lesson's Figure 4, and follow it counterclockwise: it moves straight down.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "origin-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 2. Find the error: after the fire (1 point)
#
# A fire leaves both populations tiny. A handout makes a forecast:
#
# > Write the model as $x' = x\,(a - by)$ and $y' = -y\,(c - dx)$. At $(0, 0)$ the brackets are $a$ and $c$, so those are the eigenvalues. Both are positive, and the origin is a source. In $T$ years the hares will be multiplied by $e^{aT}$, and the lynx by $e^{cT}$.
#
# Suppose that both stay small enough for the linearization to hold. By what factor is each population really multiplied in $T$ years? Run the next cell for your numbers, and answer with a pair of numbers `(hares, lynx)`.

# %% nbgrader={"grade": false, "grade_id": "origin-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("origin")

# %% nbgrader={"grade": false, "grade_id": "origin", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
rates = np.array([given.a, -given.c])  # the diagonal of the Jacobian at the origin
origin = np.exp(rates * given.T)
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "origin-check", "locked": true, "points": 1, "schema_version": 3, "solution": false, "task": false}
q.check("origin", origin)
### BEGIN HIDDEN TESTS
assert q.passed("origin")
### END HIDDEN TESTS

# %%
# q.hint("origin")

# %% [markdown] nbgrader={"grade": false, "grade_id": "origin-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The handout lost the minus sign in front of the second bracket. Near the origin $x' \approx ax$ and $y' \approx -cy$, so the factors are $e^{aT}$ and $e^{-cT}$. The eigenvalues have opposite signs, and the origin is a saddle. Biology would have caught the slip: lynx cannot multiply in a forest with almost no hares. They go on declining until the hares are back at $c/d$.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "fieldwork-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 3. Compute: a model from field notes (2 points)
#
# An ecologist hands you three notes.
#
# 1. Where there are no lynx, the hares double every `T_double` years.
# 2. Where there are no hares, the lynx halve every `T_half` years.
# 3. In one valley, $X$ units of hares and $Y$ units of lynx live together, and neither number changes.
#
# Find the four parameters of her animals, from these notes alone: `given.a` to `given.d` belong to other questions. Answer with the numbers `(a, b, c, d)`.

# %% nbgrader={"grade": false, "grade_id": "fieldwork-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("fieldwork")

# %% nbgrader={"grade": false, "grade_id": "fieldwork", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
growth, death = np.log(2) / given.T_double, np.log(2) / given.T_half
fieldwork = (growth, growth / given.Y, death, death / given.X)
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "fieldwork-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("fieldwork", fieldwork)
### BEGIN HIDDEN TESTS
assert q.passed("fieldwork")
### END HIDDEN TESTS

# %%
# q.hint("fieldwork")

# %% [markdown] nbgrader={"grade": false, "grade_id": "fieldwork-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Alone, the hares grow as $e^{at}$ and the lynx fade as $e^{-ct}$. In the steady valley $a - bY = 0$ and $dX - c = 0$. So
#
# $$
# a = \frac{\ln 2}{T_\text{double}}, \qquad b = \frac{a}{Y}, \qquad c = \frac{\ln 2}{T_\text{half}}, \qquad d = \frac{c}{X}.
# $$
#
# Check the pairing with units: $b$ is a rate per unit of *lynx*, so it must be a rate divided by $Y$. The model now makes a forecast that she could test: small swings in that valley should repeat every $2\pi/\sqrt{ac}$ years.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "center-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 4. Find the error: a center? (2 points)
#
# A handout sets all four parameters to 1, and adds a term that slows the hares when they are common and helps them when they are rare:
#
# $$
# x' = x\,(1 - y) - x\,(x - 1)^3, \qquad y' = y\,(x - 1).
# $$
#
# > At the equilibrium $(1, 1)$ the Jacobian is $\begin{pmatrix} 0 & -1 \\ 1 & 0 \end{pmatrix}$, just as without the new term. Its eigenvalues are $\pm i$. They are imaginary, so the equilibrium is a center.
#
# What do the orbits around $(1, 1)$ really do? Decide on paper, by following $H = x - \ln x + y - \ln y$ along an orbit of *this* model. Answer with a letter, in quotes.
#
# - **a.** They are all closed loops, as the handout says.
# - **b.** They all spiral in toward the equilibrium.
# - **c.** They all spiral out, away from the equilibrium.
# - **d.** The smallest are closed loops, and only wider ones spiral.

# %% nbgrader={"grade": false, "grade_id": "center", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
center = "b"

fig, axes = plt.subplots(1, 2, figsize=(9, 4.2), layout="constrained")
for ax, k, title in zip(axes, [0, 1], ["without the new term", "with it: the same Jacobian"]):
    cubic = pp.Flow("x' = x*(1 - y) - k*x*(x - 1)^3", "y' = y*(x - 1)", params={"k": k})
    run = pp.simulate(cubic, (1, 0.4), times=np.linspace(0, 100, 4000))
    ax.plot(run["x"], run["y"], color="black", linewidth=1)
    ax.plot(1, 1, "D", color="gray")
    ax.set(title=title, xlabel="hares x", ylabel="lynx y", xlim=(0, 2.2), ylim=(0, 2.2))
plt.show()
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "center-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("center", center)
### BEGIN HIDDEN TESTS
assert q.passed("center")
### END HIDDEN TESTS

# %%
# q.hint("center")

# %% [markdown] nbgrader={"grade": false, "grade_id": "center-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The Jacobian and its eigenvalues are right. The error is the word "so". When the real parts are zero, the terms that linearization drops decide. By the chain rule,
#
# $$
# H' = \frac{x - 1}{x}\,x' + \frac{y - 1}{y}\,y' = (x - 1)(1 - y) - (x - 1)^4 + (y - 1)(x - 1) = -(x - 1)^4 .
# $$
#
# This is negative except on the line $x = 1$, which an orbit crosses in an instant. So $H$ falls on every turn, no loop can close, and each orbit winds down to the bottom of the bowl. With the opposite sign on the new term, the same Jacobian would belong to orbits that spiral out.
#
# The picture shows one start under both models. The turns crowd together as they shrink, because a fourth power is tiny near $x = 1$. The hole in the middle is only where we stopped, at $t = 100$. Started very close to the equilibrium, this spiral would pass for a loop. The classic model does have a center, but only its first integral shows that.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "report-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 5. In words: two discoveries (3 points)
#
# A classmate simulates the classic model, counting single animals, and sends you this:
#
# > The solver reported success, and I have two results. First, the peaks get lower over 500 years, so the model shows that nature slowly finds its balance. Second, in the first crash the hares fall to 0.003 and then recover, so hares can survive any crash.
#
# Reply in four to six sentences. For each result, say whether the fault lies with the computation or with the model, and why. Propose a test that your classmate could run.

# %% [markdown] nbgrader={"grade": true, "grade_id": "report-text", "locked": false, "points": 3, "schema_version": 3, "solution": true, "task": false}
# **Model answer.** Your first result cannot come from the equations: $H$ is constant along a true orbit, so every peak is exactly as high as the one before. Lower peaks are the solver's errors adding up, and "success" means only that each step looked acceptable. Plot $H$ along your run and you will see it fall, then tighten `rtol` and `atol` and watch the effect shrink. Your second result may well be a correct solution, since no orbit of this model ever reaches an axis. But 0.003 of a hare is no hare, so real hares would have died out, and the lynx after them. That fault is the model's: it treats counts as continuous, and no better solver can mend that.

# %%
# q.hint("report")
# q.rubric("report")

# %% nbgrader={"grade": false, "grade_id": "report", "locked": false, "schema_version": 3, "solution": true, "task": false}
# The points that you earn by the rubric:
### BEGIN SOLUTION
q.rubric("report")
report = 3
### END SOLUTION

# %% nbgrader={"grade": false, "grade_id": "report-check", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.check("report", report)

# %% [markdown] nbgrader={"grade": false, "grade_id": "stagger-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 6. Write a function: a better step (2 points)
#
# Euler's method spirals out of every loop. Here is a repair that costs almost nothing. Work with $\ln x$ and $\ln y$, and let the species take turns:
#
# 1. Move $\ln x$ by one Euler step of length `dt`, and leave the lynx as they are.
# 2. Then move $\ln y$ by one Euler step of length `dt`, using the *new* number of hares.
#
# Write a function that takes one such step from the populations `x` and `y`. It returns the two new populations, as a pair. Once it passes, the cell below the check races it against Euler's method.


# %% nbgrader={"grade": false, "grade_id": "stagger", "locked": false, "schema_version": 3, "solution": true, "task": false}
def stagger(x, y, dt, a, b, c, d):
    ### BEGIN SOLUTION
    u = np.log(x) + dt * (a - b * y)
    v = np.log(y) + dt * (-c + d * np.exp(u))
    return np.exp(u), np.exp(v)
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "stagger-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("stagger", stagger)
### BEGIN HIDDEN TESTS
assert q.passed("stagger")
### END HIDDEN TESTS


# %%
def race(dt=0.1, until=50, a=0.8, b=0.2, c=0.4, d=0.2):
    euler, yours = [(2, 2)], [(2, 2)]
    for _ in range(round(until / dt)):
        x, y = euler[-1]
        euler.append((x + dt * x * (a - b * y), y + dt * y * (d * x - c)))
        yours.append(stagger(*yours[-1], dt, a, b, c, d))

    _, ax = plt.subplots(figsize=(7, 3.4), layout="constrained")
    for states, label, color in [(euler, "Euler's method", "gray"), (yours, "your step", "black")]:
        x, y = np.transpose(states)
        H = d * x - c * np.log(x) + b * y - a * np.log(y)
        ax.plot(dt * np.arange(len(H)), H - H[0], color=color, label=label)
    ax.set(xlabel="time t (years)", ylabel="error in H")
    ax.legend()
    plt.show()


if q.passed("stagger"):
    race()

# %%
# q.hint("stagger")

# %% [markdown] nbgrader={"grade": false, "grade_id": "stagger-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** With $u = \ln x$ and $v = \ln y$, the rates are $u' = a - by$ and $v' = -c + dx$. A step in a logarithm multiplies the population by an exponential:
#
# $$
# x_\text{new} = x\,e^{(a - by)\,\Delta t}, \qquad y_\text{new} = y\,e^{(d\,x_\text{new} - c)\,\Delta t}.
# $$
#
# Two quick checks: the equilibrium stays where it is, and no step can make a population negative.
#
# In the race, Euler's $H$ climbs on every turn, while this method's only wobbles. Here is the reason. The first move slides each horizontal line of the $(u, v)$ plane along itself, and the second does the same to each vertical line. Neither changes any area, so the inside of a loop cannot swell as it does under Euler's method. The method is called *symplectic Euler*, and its relatives are used to follow the planets for millions of years.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "release-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 7. Compute: how many is too many? (3 points)
#
# A reserve is at $(x_0, y_0)$, with the lynx below their equilibrium level. The manager will release lynx today, all at once, and can have as many as she likes. Use the lesson's first integral to advise her.
#
# - Which release puts the reserve on the *smallest* loop that she can reach today?
# - Above which release is the new loop *wider* than the one that it is on now?
#
# Answer with the pair of numbers `(best, limit)`, each in units of lynx released. One of them needs a numerical root. After `from scipy.optimize import brentq`, the call `brentq(f, low, high)` finds a zero of a function `f` that changes sign between `low` and `high`.

# %% nbgrader={"grade": false, "grade_id": "release-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("release")

# %% nbgrader={"grade": false, "grade_id": "release", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
from scipy.optimize import brentq


def change(r):  # in H, from a release of r
    return given.b * r - given.a * np.log(1 + r / given.y0)


best = given.a / given.b - given.y0
release = (best, brentq(change, best, 100))
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "release-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("release", release)
### BEGIN HIDDEN TESTS
assert q.passed("release")
### END HIDDEN TESTS

# %%
# q.hint("release")

# %% [markdown] nbgrader={"grade": false, "grade_id": "release-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** A lower $H$ means a smaller loop. A release of $r$ leaves the hares alone, so their terms cancel, and $H$ changes by
#
# $$
# \Delta H = br - a\ln\left(1 + \frac{r}{y_0}\right).
# $$
#
# Its derivative, $b - a/(y_0 + r)$, is zero at $r = a/b - y_0$. So the best release tops the lynx up to their equilibrium level. It does not stop the cycle, because the hares are not at $c/d$.
#
# Beyond that $\Delta H$ rises, and the limit is its second zero. That release jumps from the lower side of the present loop to its upper side. The limit is more than twice the best, because $by - a\ln y$ is steeper below $a/b$ than above it. To check, give `pp.cycle` the starts $(x_0, y_0)$ and $(x_0, y_0 + \text{limit})$: it reports the same cycle.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "surplus-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 8. Derive: a first integral of your own (3 points)
#
# Some predators kill whatever they meet, even when they cannot eat it. Their kills are still $bxy$, but their birth rate levels off at $g$, however many prey there are:
#
# $$
# x' = ax - bxy, \qquad y' = -cy + \frac{gx}{D + x}\,y .
# $$
#
# Here $D$ is the number of prey at which they breed at half that rate, and $g > c$. Find a first integral for $x, y > 0$. Give one formula in $x$, $y$, $a$, $b$, $c$, $g$ and $D$. You need no constant of integration. Any first integral that is not constant will do.

# %% nbgrader={"grade": false, "grade_id": "surplus", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
x, y, a, b, c, g, D = sp.symbols("x y a b c g D", positive=True)
surplus = sp.integrate(g / (D + x) - c / x, x) - sp.integrate(a / y - b, y)
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "surplus-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("surplus", surplus)
### BEGIN HIDDEN TESTS
assert q.passed("surplus")
### END HIDDEN TESTS

# %%
# q.hint("surplus")

# %% [markdown] nbgrader={"grade": false, "grade_id": "surplus-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Divide $y'$ by $x'$, and separate the variables:
#
# $$
# \left(\frac{a}{y} - b\right) dy = \left(\frac{g}{D + x} - \frac{c}{x}\right) dx .
# $$
#
# Integrate, and collect everything on one side:
#
# $$
# H = g\ln(D + x) - c\ln x + by - a\ln y .
# $$
#
# Check it with the chain rule. Write $B = gx/(D + x) - c$, so that $y' = By$. Then $H' = (B/x)\,x' + (b - a/y)\,y' = B\,(a - by) + (by - a)\,B = 0$.
#
# Is this $H$ a bowl too? The part in $x$ has a single minimum, at $x = cD/(g - c)$. It climbs without bound toward $x = 0$, and for large $x$ it grows like $(g - c)\ln x$. So it is, because $g > c$, and these orbits are closed as well.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "herd-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 9. A new model: safety in herds (3 points)
#
# Some prey graze in one tight herd, and predators can reach only those on its edge. The herd's area is proportional to $x$, so its edge is proportional to $\sqrt{x}$:
#
# $$
# x' = ax - b\sqrt{x}\,y, \qquad y' = -cy + d\sqrt{x}\,y .
# $$
#
# Does that steady the cycle, or upset it? Make a guess. Then find the equilibrium at which both species are present, and give the Jacobian *there*, with formulas in $a$, $b$, $c$ and $d$ only. Answer with a list of its rows, the prey's first: `[["...", "..."], ["...", "..."]]`.

# %% nbgrader={"grade": false, "grade_id": "herd", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
x, y, a, b, c, d = sp.symbols("x y a b c d", positive=True)
rates = sp.Matrix([a * x - b * sp.sqrt(x) * y, -c * y + d * sp.sqrt(x) * y])
herd = rates.jacobian([x, y]).subs({x: (c / d) ** 2, y: a * c / (b * d)})
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "herd-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("herd", herd)
### BEGIN HIDDEN TESTS
assert q.passed("herd")
### END HIDDEN TESTS

# %%
# q.hint("herd")

# %% [markdown] nbgrader={"grade": false, "grade_id": "herd-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** From $y' = 0$ we get $\sqrt{x^*} = c/d$. Then $x' = 0$ gives $y^* = (a/b)\sqrt{x^*} = ac/(bd)$. Differentiate first, and then use $y^*/\sqrt{x^*} = a/b$:
#
# $$
# J = \begin{pmatrix} a - \dfrac{by}{2\sqrt{x}} & -b\sqrt{x} \\ \dfrac{dy}{2\sqrt{x}} & d\sqrt{x} - c \end{pmatrix}
# = \begin{pmatrix} \dfrac{a}{2} & -\dfrac{bc}{d} \\ \dfrac{ad}{2b} & 0 \end{pmatrix}.
# $$
#
# (Here $dy$ is the product $d \cdot y$.) The trace is $a/2$ and the determinant is $ac/2$. Both are positive, so both eigenvalues have positive real parts, and this time linearization does decide: the equilibrium is unstable.
#
# The top left entry could have been foreseen. Each animal's risk, $by/\sqrt{x}$, falls as the herd grows. So a large herd grows faster still, and a small one is eaten faster still. What is good for each animal upsets the balance of the whole.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "epidemic-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 10. A new model: the peak of an epidemic (3 points)
#
# A disease preys on the healthy. In a school, $S$ people are susceptible and $I$ are ill. They meet at random, and the ill recover, for good, at the rate $\gamma$ per day:
#
# $$
# S' = -\beta S I, \qquad I' = \beta S I - \gamma I .
# $$
#
# Today $S = S_0$ and $I = I_0$, and $I$ is rising. The nurse asks how many will be ill *at the same time* when the outbreak is at its worst. Find that number without simulating. It need not be whole, and three significant digits will do.

# %% nbgrader={"grade": false, "grade_id": "epidemic-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("epidemic")

# %% nbgrader={"grade": false, "grade_id": "epidemic", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
turn = given.gamma / given.beta  # S at the peak
level = given.I0 + given.S0 - turn * np.log(given.S0)  # the first integral, today
epidemic = level - turn + turn * np.log(turn)
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "epidemic-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("epidemic", epidemic)
### BEGIN HIDDEN TESTS
assert q.passed("epidemic")
### END HIDDEN TESTS

# %%
# q.hint("epidemic")

# %% [markdown] nbgrader={"grade": false, "grade_id": "epidemic-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The ill are most numerous where $I' = 0$, at $S = \gamma/\beta$. To find $I$ there we need the orbit. Dividing the equations gives $dI/dS = -1 + \gamma/(\beta S)$, so
#
# $$
# H = I + S - \frac{\gamma}{\beta}\ln S
# $$
#
# keeps its value. Set its value at the peak equal to its value today:
#
# $$
# I_\text{max} = I_0 + S_0 - \frac{\gamma}{\beta} - \frac{\gamma}{\beta}\ln\frac{\beta S_0}{\gamma}.
# $$
#
# The first three terms count everyone who has fallen ill by then, and the last takes away those who have recovered. As a check, $S_0 = \gamma/\beta$ gives $I_\text{max} = I_0$: the peak is today.
#
# This is the *SIR model*, and it is the classic model with $a = 0$, $b = d = \beta$ and $c = \gamma$. With no births to renew the "prey", $H$ loses its term in $\ln I$. It is no longer a bowl, and there is one outbreak in place of a cycle.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "closing", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## How far have you come?
#
# Run the cell below at any time. When you have done what you can, read the [worked solutions](../solutions/01_classic.ipynb).

# %% nbgrader={"grade": false, "grade_id": "summary", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.summary()
