# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] nbgrader={"grade": false, "grade_id": "introduction", "locked": true, "schema_version": 3, "solution": false, "task": false}
# # Solutions 6. Discrete time
#
# These go with [lesson 6](../notebooks/06_discrete.ipynb). **10 questions, 25 points, about 150 minutes.** Questions 1 to 7 need only part 1 of the lesson, and take about 95 minutes. **Questions 8, 9 and 10 need part 2.** Each group gets harder as it goes, and each question stands by itself.
#
# Work on paper first. Put your answer in place of the three dots, run that cell, and then run the check below it, as often as you like.
#
# - Type a **formula** in quotes, with every `*`, as in `"2*r*exp(-s*Q)/ln(K)"`, or build it in SymPy. Any equivalent form will do.
# - Give a **number** to three significant digits or more, or let Python work it out. Your own numbers are in `given`, as in `given.K`. Each question shows the ones that it uses.
# - For a **hint**, remove the `#` in front of `q.hint`, and run the cell. Each run gives one more.
#
# Unless a question says otherwise, all parameters are positive, $u \le 1$, and one season changes the ants $P$ and their predators $Q$ by
#
# $$
# \Delta P = rP\left(1 - \frac{P}{K}\right) - sPQ, \qquad \Delta Q = -uQ + vPQ .
# $$

# %% nbgrader={"grade": false, "grade_id": "setup", "locked": true, "schema_version": 3, "solution": false, "task": false}
import matplotlib.pyplot as plt
import numpy as np
import sympy as sp

import predprey_lib as pp
from predprey_course import questions

q = questions("06_discrete")
given = q.params

# %% [markdown] nbgrader={"grade": false, "grade_id": "long_run-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 1. Predict: ten seasons after a storm (1 point)
#
# At a fixed point of some map, the Jacobian has the eigenvalues $\lambda_1 = 0.5$ and $\lambda_2 = -0.9$, with eigenvectors $\boldsymbol{\xi}_1$ and $\boldsymbol{\xi}_2$. A storm displaces the state a little, about equally along both. What is the state doing ten seasons later? Answer with a letter, in quotes.
#
# - **a.** It creeps toward the fixed point from one side, nearly along $\boldsymbol{\xi}_1$.
# - **b.** It closes in by hops across the fixed point, nearly along $\boldsymbol{\xi}_2$.
# - **c.** It winds in around the fixed point, and passes $\boldsymbol{\xi}_1$ and $\boldsymbol{\xi}_2$ in turn.
# - **d.** It moves away from the fixed point on one side, nearly along $\boldsymbol{\xi}_1$.

# %% nbgrader={"grade": false, "grade_id": "long_run", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
long_run = "b"
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "long_run-check", "locked": true, "points": 1, "schema_version": 3, "solution": false, "task": false}
q.check("long_run", long_run)
### BEGIN HIDDEN TESTS
assert q.passed("long_run")
### END HIDDEN TESTS

# %%
# q.hint("long_run")

# %% [markdown] nbgrader={"grade": false, "grade_id": "long_run-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The displacement is $c_1\,(0.5)^n\,\boldsymbol{\xi}_1 + c_2\,(-0.9)^n\,\boldsymbol{\xi}_2$. After ten seasons the first power is about 0.001, and the second about 0.35. So only the part along $\boldsymbol{\xi}_2$ can still be seen. Each season flips it to the other side, and takes a tenth off its size. For a flow with the same eigenvalues, **d** would be right.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "trappers-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 2. Find the error: trappers (2 points)
#
# Trappers come at the very end of each season, after the births and deaths and just before the count. They take a share $h$ of all the predators, young and old, where $0 < h < 1$. A handout says:
#
# > Before the trappers come there are $Q + \Delta Q = (1 - u)\,Q + PQ$ predators. So the next count is $Q_+ = (1 - h)\,\big((1 - u)\,Q + PQ\big)$.
#
# Mend the formula for $Q_+$. Then use it to find the level of prey $P^*$ at which the two species can coexist at a fixed point. Answer with a pair of formulas `(Q_next, P_star)`, each in quotes. The first is in $P$, $Q$ and the parameters, and the second in the parameters alone.

# %% nbgrader={"grade": false, "grade_id": "trappers", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
P, Q, h, u, v = sp.symbols("P Q h u v")
before_traps = Q + (-u * Q + v * P * Q)
Q_next = before_traps - h * before_traps
trappers = (Q_next, sp.solve(Q_next - Q, P)[0])
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "trappers-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("trappers", trappers)
### BEGIN HIDDEN TESTS
assert q.passed("trappers")
### END HIDDEN TESTS

# %%
# q.hint("trappers")

# %% [markdown] nbgrader={"grade": false, "grade_id": "trappers-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The handout lost the $v$ when it added $Q$ to $\Delta Q$. The units show it: $(1 - u)\,Q$ counts predators, while $PQ$ is prey times predators, and the two cannot be added. The trapping step was sound, so
#
# $$
# Q_+ = (1 - h)\,\big((1 - u)\,Q + vPQ\big).
# $$
#
# Put $Q_+ = Q$, and divide by $Q$. That leaves $(1 - h)(1 - u + vP) = 1$, so
#
# $$
# P^* = \frac{1}{v}\left(u + \frac{h}{1 - h}\right).
# $$
#
# With $h = 0$ this is the lesson's $u/v$. Trapping raises it, because the predators need more food to make up their losses. They can persist at a fixed point only while $P^* < K$.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "verdict-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 3. Find the error: what makes a sink? (2 points)
#
# The handout goes on to stability:
#
# > A fixed point of a map is a sink when both eigenvalues have $\lambda < 1$, a source when both have $\lambda > 1$, and otherwise a saddle. For a complex pair, use the real part.
#
# Write a function that gets it right. It receives the Jacobian as a $2 \times 2$ NumPy array, and returns `"sink"`, `"source"` or `"saddle"`. Count a spiral sink as a `"sink"`, and a spiral source as a `"source"`. You may use `np.linalg.eigvals`. No borderline case will be tried.


# %% nbgrader={"grade": false, "grade_id": "verdict", "locked": false, "schema_version": 3, "solution": true, "task": false}
def verdict(J):
    ### BEGIN SOLUTION
    smaller, larger = sorted(abs(np.linalg.eigvals(J)))
    if larger < 1:
        return "sink"
    return "source" if smaller > 1 else "saddle"
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "verdict-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("verdict", verdict)
### BEGIN HIDDEN TESTS
assert q.passed("verdict")
### END HIDDEN TESTS

# %%
# q.hint("verdict")

# %% [markdown] nbgrader={"grade": false, "grade_id": "verdict-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Each part of a displacement goes as $\lambda^n$, whose size is $|\lambda|^n$. So it shrinks exactly when $|\lambda| < 1$. The handout fails in two ways. It passes $\lambda = -2$, which doubles a displacement at each step. And it passes $0.8 \pm 0.9i$, a spiral source of size 1.20.
#
# To test a function like this one, choose matrices whose eigenvalues you can read off. A diagonal matrix shows its own, and $\begin{pmatrix} \alpha & -\omega \\ \omega & \alpha \end{pmatrix}$ has $\alpha \pm i\omega$.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "cull-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 4. Compute: a cull that steadies the ants (3 points)
#
# On an island with no predators, the ants breed so fast that they never settle: $r > 2$. The warden removes a share $h$ of them each season, after they have bred:
#
# $$
# P_+ = (1 - h)\,P\left(1 + r\left(1 - \frac{P}{K}\right)\right).
# $$
#
# For which $h$ is there a stable fixed point with $P > 0$? Run the next cell for your $r$. Answer with the two ends of the range, as a pair of numbers `(lowest, highest)`. A share of a quarter is `0.25`, and not `25`.

# %% nbgrader={"grade": false, "grade_id": "cull-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("cull")

# %% nbgrader={"grade": false, "grade_id": "cull", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
P, K, h = sp.symbols("P K h")
P_next = (1 - h) * P * (1 + given.r * (1 - P / K))
P_star = sp.solve(sp.cancel(P_next / P) - 1, P)[0]
slope = sp.simplify(P_next.diff(P).subs(P, P_star))
cull = (sp.solve(slope + 1, h)[0], sp.solve(slope - 1, h)[0])
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "cull-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("cull", cull)
### BEGIN HIDDEN TESTS
assert q.passed("cull")
### END HIDDEN TESTS

# %%
# q.hint("cull")

# %% [markdown] nbgrader={"grade": false, "grade_id": "cull-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Write $g = (1 - h)(1 + r)$, the factor by which scarce ants multiply in spite of the cull. The map is $P_+ = gP - (1 - h)\,rP^2/K$. At the positive fixed point, $(1 - h)\,rP^*/K = g - 1$, which needs $g > 1$. The slope there is
#
# $$
# g - 2\,(1 - h)\,\frac{rP^*}{K} = g - 2\,(g - 1) = 2 - g .
# $$
#
# It lies between $-1$ and $1$ when $1 < g < 3$, that is, when
#
# $$
# \frac{r - 2}{r + 1} < h < \frac{r}{r + 1}.
# $$
#
# Below this range the ants keep swinging, and above it they die out. As a check, $h = 0$ gives the lesson's slope $1 - r$, and at $r = 2$ the smallest cull that is needed is zero.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "invasion-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 5. Compute: reading an invasion (3 points)
#
# On another island the ants have long been steady at their capacity $K$. Then a few predators arrive. After some seasons, while they are still rare, the counts fall into a pattern:
#
# - the predators multiply by the same factor $m$ each season;
# - at each count the ants fall short of $K$ by $f$ times the number of predators: $K - P = fQ$.
#
# You know $K$, $s$, $m$ and $f$. Use the linearization to find the $r$ of these ants, as a number. (It is not `given.r`, which belongs to another question.)

# %% nbgrader={"grade": false, "grade_id": "invasion-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("invasion")

# %% nbgrader={"grade": false, "grade_id": "invasion", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
r = sp.Symbol("r")
J = sp.Matrix([[1 - r, -given.s * given.K], [0, given.m]])
direction = sp.Matrix([-given.f, 1])
invasion = sp.solve((J * direction - given.m * direction)[0], r)[0]
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "invasion-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("invasion", invasion)
### BEGIN HIDDEN TESTS
assert q.passed("invasion")
### END HIDDEN TESTS

# %%
# q.hint("invasion")

# %% [markdown] nbgrader={"grade": false, "grade_id": "invasion-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Near $(K, 0)$, put $p = P - K$ and $q = Q$. The Jacobian there is
#
# $$
# J = \begin{pmatrix} 1 - r & -sK \\ 0 & 1 - u + vK \end{pmatrix}.
# $$
#
# The part of the displacement with the eigenvalue $1 - r$ fades, since the ants alone were stable. What remains lies along the other eigenvector. The counts tell us that this is $\boldsymbol{\xi} = (-f, 1)$, and that its eigenvalue is $m$. The first row of $J\boldsymbol{\xi} = m\boldsymbol{\xi}$ reads $-(1 - r)\,f - sK = -mf$, so
#
# $$
# r = \frac{sK}{f} - (m - 1).
# $$
#
# To check it, let the invasion be very slow, with $m$ close to 1. Then $f = sK/r$, which puts the ants on their nullcline. In a faster invasion they lag behind it. Your $r$ should also lie between 0 and 2, or the ants could not have been steady.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "wasps-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 6. A new model: moths and wasps (2 points)
#
# Some wasps lay their eggs in the caterpillars of a moth. Both species live for one season. With $Q$ wasps searching at random, a share $e^{-sQ}$ of the $P$ caterpillars is never found. Each of these becomes a moth, and leaves $g > 1$ caterpillars for next season. Each of the others dies, and yields $w$ wasps. This is the **Nicholson–Bailey model**:
#
# $$
# P_+ = gP\,e^{-sQ}, \qquad Q_+ = wP\left(1 - e^{-sQ}\right).
# $$
#
# Find the fixed point at which both species are present. Answer with a pair of formulas `(P, Q)` in $g$, $s$ and $w$.

# %% nbgrader={"grade": false, "grade_id": "wasps", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
g, s, w = sp.symbols("g s w", positive=True)
escape = 1 / g  # the share that must escape if the moths are to hold steady
Q_star = -sp.log(escape) / s
wasps = (Q_star / (w * (1 - escape)), Q_star)
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "wasps-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("wasps", wasps)
### BEGIN HIDDEN TESTS
assert q.passed("wasps")
### END HIDDEN TESTS

# %%
# q.hint("wasps")

# %% [markdown] nbgrader={"grade": false, "grade_id": "wasps-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Put $P_+ = P$, and divide by $P$. That gives $e^{-sQ} = 1/g$: if each moth leaves $g$ caterpillars, just one in $g$ must escape. The share that is found is then $1 - 1/g$, and $Q_+ = Q$ becomes $Q = wP\,(1 - 1/g)$. So
#
# $$
# P^* = \frac{g\ln g}{(g - 1)\,sw}, \qquad Q^* = \frac{\ln g}{s}.
# $$
#
# Both are positive for $g > 1$. As a check, let $g$ be close to 1, so that $\ln g \approx g - 1$. The point is then near $\big(1/(sw),\ (g - 1)/s\big)$. That is the classic model's $(c/d,\ a/b)$, with $a = g - 1$, $b = s$, $c = 1$ and $d = sw$.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "swings-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 7. Derive: do the wasps keep the moths steady? (3 points)
#
# Take the Nicholson–Bailey model of caterpillars $P$ and wasps $Q$ again, with $g > 1$:
#
# $$
# P_+ = gP\,e^{-sQ}, \qquad Q_+ = wP\left(1 - e^{-sQ}\right).
# $$
#
# It has one fixed point with both species present, and the eigenvalues there are a complex pair. So small displacements turn around it. By what factor does each season scale them, on average?
#
# Give one formula. It may use $g$, $s$ and $w$, and also `P` and `Q` for the coordinates of the fixed point, so you need not know where that lies. Before you check, decide whether you expect the swings to grow or to fade.

# %% nbgrader={"grade": false, "grade_id": "swings", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
P, Q, g, s, w = sp.symbols("P Q g s w", positive=True)
next_counts = sp.Matrix([g * P * sp.exp(-s * Q), w * P * (1 - sp.exp(-s * Q))])
swings = sp.sqrt(sp.simplify(next_counts.jacobian([P, Q]).det()))

# A check: follow a small displacement.
moths = pp.Map("P_next = 2*P*exp(-Q)", "Q_next = P*(1 - exp(-Q))")  # g = 2 and s = w = 1
steady = np.array([2 * np.log(2), np.log(2)])
run = pp.simulate(moths, steady + (0.001, 0), until=30)
predicted = 0.001 * np.sqrt(2 * np.log(2)) ** run.t

fig, ax = plt.subplots(figsize=(7, 3.5), layout="constrained")
ax.semilogy(run.t, np.linalg.norm(run.states - steady, axis=1), "ko", label="the model")
ax.semilogy(run.t, predicted, "--", color="gray", label="growth by the factor |λ|")
ax.set(xlabel="season n", ylabel="distance from the fixed point")
ax.legend()
plt.show()
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "swings-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("swings", swings)
### BEGIN HIDDEN TESTS
assert q.passed("swings")
### END HIDDEN TESTS

# %%
# q.hint("swings")

# %% [markdown] nbgrader={"grade": false, "grade_id": "swings-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Differentiate the next counts, and then use $e^{-sQ^*} = 1/g$, which says that the moths hold steady:
#
# $$
# J = \begin{pmatrix} g\,e^{-sQ^*} & -gsP^*e^{-sQ^*} \\ w\,(1 - e^{-sQ^*}) & swP^*e^{-sQ^*} \end{pmatrix}
# = \begin{pmatrix} 1 & -sP^* \\ w\,(1 - 1/g) & swP^*/g \end{pmatrix}.
# $$
#
# The determinant is $swP^*/g + swP^*(1 - 1/g) = swP^*$. For a complex pair it equals $|\lambda|^2$. With the value of $P^*$ put in,
#
# $$
# |\lambda| = \sqrt{swP^*} = \sqrt{\frac{g\ln g}{g - 1}} .
# $$
#
# Is that above 1? The difference $g\ln g - (g - 1)$ is zero at $g = 1$, and its derivative $\ln g$ is positive from there on. So $|\lambda| > 1$ for every $g > 1$, and the fixed point is always a spiral source. The wasps respond a season late, and the moths have no carrying capacity to damp the swings. Where real moths and wasps last together, something that this model omits must be at work.
#
# The figure above checks the formula against a run with $g = 2$, for which $|\lambda| = 1.18$.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "lake-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 8. In words: chaos in a lake? (3 points)
#
# *The questions from here on need part 2 of the lesson.*
#
# Water fleas graze on the algae of a lake, and both reproduce all the time. A survey measures their rates, and runs the lesson's map with one step a week. Its report concludes:
#
# > The computed counts swing forever and never repeat, so the model is chaotic. Its swings are therefore to be expected in the lake too. In some runs the algae went negative, and we set them to zero. This shows that the fleas can wipe out the algae.
#
# Reply in six to nine sentences. For each of the three claims, say why it does not follow, and what you would compute or change to test it.

# %% [markdown] nbgrader={"grade": true, "grade_id": "lake-text", "locked": false, "points": 3, "schema_version": 3, "solution": true, "task": false}
# **Model answer.** Counts that never repeat need not be chaotic: an orbit on an invariant circle need not repeat either, and it can be forecast well. I would follow two nearly equal starts, or measure the largest Lyapunov exponent, which is positive for chaos and zero on a circle. Even if the map is chaotic, it makes both species act all week on the counts of the first day, and these species have no such delay. For them the map is just a long Euler step of lesson 3's flow, which settles. So I would shorten the step, keeping the same rates, and I expect the swings to fade. A negative count means that the map let the fleas eat more algae than there were, which the flow never does. The extinction came from your decision to set that count to zero, and so it is an assumption and no finding. I would repeat those runs with a short step, or with a rule that stays positive, and see how low the algae really fall.

# %%
# q.hint("lake")
# q.rubric("lake")

# %% nbgrader={"grade": false, "grade_id": "lake", "locked": false, "schema_version": 3, "solution": true, "task": false}
# The points that you earn by the rubric:
### BEGIN SOLUTION
q.rubric("lake")
lake = 3
### END SOLUTION

# %% nbgrader={"grade": false, "grade_id": "lake-check", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.check("lake", lake)

# %% [markdown] nbgrader={"grade": false, "grade_id": "lean_years-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 9. Compute: good seasons and lean ones (2 points)
#
# The ants of an island have settled into a cycle of two seasons. Their count alternates between the values `high` and `low`. A few predators arrive, too few to disturb that cycle, and they follow the lesson's rule for $Q$.
#
# Above what gain $v$ do they increase in the long run? Answer with a number.

# %% nbgrader={"grade": false, "grade_id": "lean_years-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("lean_years")

# %% nbgrader={"grade": false, "grade_id": "lean_years", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
from scipy.optimize import brentq


def two_seasons(v):
    return (1 - given.u + v * given.high) * (1 - given.u + v * given.low)


lean_years = brentq(lambda v: two_seasons(v) - 1, 0, 10)
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "lean_years-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("lean_years", lean_years)
### BEGIN HIDDEN TESTS
assert q.passed("lean_years")
### END HIDDEN TESTS

# %%
# q.hint("lean_years")

# %% [markdown] nbgrader={"grade": false, "grade_id": "lean_years-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** A season with $P$ ants multiplies the predators by $1 - u + vP$. Call the two counts $H$ and $L$. Over a whole cycle the factors multiply, so the threshold is at
#
# $$
# (1 - u + vH)(1 - u + vL) = 1 .
# $$
#
# This is a quadratic in $v$, whose positive root is
#
# $$
# v = \frac{\sqrt{(1 - u)^2(H + L)^2 + 4HL\,u\,(2 - u)} - (1 - u)(H + L)}{2HL}.
# $$
#
# As a check, $H = L = K$ gives the lesson's $v = u/K$. The threshold is a little higher than $u$ divided by the average count. At that lower gain the two factors are $1 + \varepsilon$ and $1 - \varepsilon$, for some $\varepsilon$, and their product $1 - \varepsilon^2$ falls short of 1.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "fresh_food-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 10. Derive: predators that breed later (4 points)
#
# Suppose that the predators breed late in the season, so that their young depend on the *new* count of ants:
#
# $$
# P_+ = P\left(1 + r\left(1 - \frac{P}{K}\right)\right) - sPQ, \qquad Q_+ = Q - uQ + vP_+Q .
# $$
#
# The fixed points are the same as in the lesson. With $\sigma = u/(vK) < 1$, coexistence is at $P^* = \sigma K$ and $Q^* = (r/s)(1 - \sigma)$.
#
# Find the determinant of the Jacobian there. Then let $r$ grow from near zero, and use the Jury test to find the value at which coexistence loses its stability. Answer with a pair of formulas `(determinant, r_limit)`. You need no letters but $r$, $u$ and `sigma`.

# %% nbgrader={"grade": false, "grade_id": "fresh_food", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
P, Q, r, K, s, u, sigma = sp.symbols("P Q r K s u sigma")
P_next = P * (1 + r * (1 - P / K)) - s * P * Q
Q_next = Q - u * Q + u / (sigma * K) * P_next * Q
J = sp.Matrix([P_next, Q_next]).jacobian([P, Q]).subs({P: sigma * K, Q: r / s * (1 - sigma)})
det = sp.simplify(J.det())
fresh_food = (det, sp.solve(1 + J.trace() + det, r)[0])
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "fresh_food-check", "locked": true, "points": 4, "schema_version": 3, "solution": false, "task": false}
q.check("fresh_food", fresh_food)
### BEGIN HIDDEN TESTS
assert q.passed("fresh_food")
### END HIDDEN TESTS

# %%
# q.hint("fresh_food")

# %% [markdown] nbgrader={"grade": false, "grade_id": "fresh_food-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The first row of $J$ is the lesson's. By the chain rule, the second row is $vQ^*$ times the first, plus $(0,\ 1 - u + vP^*) = (0, 1)$:
#
# $$
# J = \begin{pmatrix} 1 - r\sigma & -sP^* \\ vQ^*(1 - r\sigma) & 1 - vQ^*sP^* \end{pmatrix}.
# $$
#
# Adding a multiple of one row to another does not change a determinant, so $\det J = 1 - r\sigma$. Since $vP^* = u$ and $sQ^* = r\,(1 - \sigma)$, the trace is $2 - r\sigma - ur\,(1 - \sigma)$. Now for the three conditions.
#
# 1. $1 - \operatorname{tr} J + \det J = ur\,(1 - \sigma)$ is always positive.
# 2. $1 + \operatorname{tr} J + \det J = 4 - 2r\sigma - ur\,(1 - \sigma)$ falls as $r$ grows.
# 3. $\det J < 1$ always holds.
#
# So the only way out of the triangle is a flip, at
#
# $$
# r = \frac{4}{2\sigma + u\,(1 - \sigma)} .
# $$
#
# As $\sigma \to 1$ the predators vanish, and this tends to 2, the limit for the ants alone. The lesson's upper limit $vK < 1 + u$ is gone: at $r = 1.3$, coexistence is stable however large $v$ is. We removed only the predators' delay, and the Neimark–Sacker bifurcation went with it. This is also what you would simulate by mistake if your code updated `P` first and then used it for `Q`.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "closing", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## How far have you come?
#
# Run the cell below at any time. When you have done what you can, read the [worked solutions](../solutions/06_discrete.ipynb).

# %% nbgrader={"grade": false, "grade_id": "summary", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.summary()
