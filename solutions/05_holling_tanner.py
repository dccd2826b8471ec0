# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] nbgrader={"grade": false, "grade_id": "introduction", "locked": true, "schema_version": 3, "solution": false, "task": false}
# # Solutions 5. Predators that get full
#
# These go with [lesson 5](../notebooks/05_holling_tanner.ipynb). **10 questions, 21 points, about 150 minutes.** Questions 1–6 need only part 1 of the lesson, and take about 90 minutes. **Questions 7–10 need part 2.** Each group gets harder as it goes, and each question stands by itself.
#
# Work on paper first. Put your answer in place of the three dots, run that cell, and then run the check below it, as often as you like.
#
# - Type a **formula** in quotes, with every `*`, as in `"2*a*x^2/(1 + x)"`, or build it in SymPy. Any equivalent form will do.
# - Give a **number** to three significant digits or more, or let Python work it out. Your own numbers are in `given`, as in `given.K`. Use only those that are shown under the question.
# - For a **hint**, remove the `#` in front of `q.hint`, and run the cell. Each run gives one more.
#
# All parameters are positive. The **Rosenzweig–MacArthur model**, in which $e$ is an efficiency and $ew > c$, is
#
# $$
# x' = ax\left(1 - \frac{x}{K}\right) - \frac{wxy}{D + x}, \qquad y' = y\left(\frac{ewx}{D + x} - c\right).
# $$
#
# The **Holling–Tanner model** has the same equation for the prey, with
#
# $$
# y' = py\left(1 - \frac{hy}{x}\right).
# $$

# %% nbgrader={"grade": false, "grade_id": "setup", "locked": true, "schema_version": 3, "solution": false, "task": false}
import matplotlib.pyplot as plt
import numpy as np
import sympy as sp

import predprey_lib as pp
from predprey_course import questions

q = questions("05_holling_tanner")
given = q.params

# %% [markdown] nbgrader={"grade": false, "grade_id": "calm-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 1. Predict: how to stop the swings (1 point)
#
# Hares and lynx follow the Rosenzweig–MacArthur model, and swing on a wide limit cycle around an unstable equilibrium. Which one of these measures, at the right strength, would let them settle to a stable balance? Answer with its letter, in quotes.
#
# - **a.** Trap some of the lynx all year, every year: raise $c$.
# - **b.** Remove many of the lynx just once, at the moment of their peak.
# - **c.** Bring in hares that recover faster from a crash: raise $a$.
# - **d.** Help the lynx to rear more young on each hare: raise $e$.

# %% nbgrader={"grade": false, "grade_id": "calm", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
calm = "a"
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "calm-check", "locked": true, "points": 1, "schema_version": 3, "solution": false, "task": false}
q.check("calm", calm)
### BEGIN HIDDEN TESTS
assert q.passed("calm")
### END HIDDEN TESTS

# %%
# q.hint("calm")

# %% [markdown] nbgrader={"grade": false, "grade_id": "calm-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The equilibrium is unstable because $x^* = cD/(ew - c)$ lies left of the top of the hump, $(K - D)/2$. Raising $c$ moves $x^*$ to the right, and past the top it is stable. The strength matters, for once $x^*$ passes $K$ the lynx die out.
#
# Raising $e$ moves $x^*$ the wrong way, and $a$ appears in neither formula. A single cull changes no parameter. Even if it landed the populations beside the equilibrium, they would spiral out again.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "kills-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 2. Find the error: too many hares (1 point)
#
# A forest has $x_0$ hares and $y_0$ lynx, counted as single animals. While it searches, a lynx kills at the rate $bx$ per year, and each hare takes it $T$ years to handle. A handout turns $b$ and $T$ into $w$ and $D$, correctly, and goes on:
#
# > Hares and lynx meet in proportion to $xy$, and Holling's response is $\dfrac{wx}{D + x}$. So the hares are killed at the rate $xy \cdot \dfrac{wx}{D + x}$.
#
# At what rate are the forest's hares really being killed, in hares per year? Run the next cell for your numbers, and answer with one number. Find this forest's $w$ and $D$ from them, if you need to.

# %% nbgrader={"grade": false, "grade_id": "kills-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("kills")

# %% nbgrader={"grade": false, "grade_id": "kills", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
years_per_hare = 1 / (given.b * given.x0) + given.T  # for one lynx: first search, then handle
kills = given.y0 / years_per_hare
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "kills-check", "locked": true, "points": 1, "schema_version": 3, "solution": false, "task": false}
q.check("kills", kills)
### BEGIN HIDDEN TESTS
assert q.passed("kills")
### END HIDDEN TESTS

# %%
# q.hint("kills")

# %% [markdown] nbgrader={"grade": false, "grade_id": "kills-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The response is already the number of hares that *one lynx* kills in a year, meetings included. So multiply it by the lynx alone. With $w = 1/T$ and $D = 1/(bT)$, the rate is
#
# $$
# \frac{wx_0\,y_0}{D + x_0} = \frac{bx_0\,y_0}{1 + bTx_0}.
# $$
#
# The handout has one factor $x$ too many. Its units show that, and so does a simple bound: even with no time spent searching, the lynx could kill only $y_0/T$ hares in a year. For another check, a lynx needs $1/(bx_0)$ years on average to find a hare and $T$ to handle it, and makes one kill in the sum of those times.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "squirrels-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 3. Derive: a second kind of prey (2 points)
#
# The lynx also eat squirrels. There are $x$ hares and $z$ squirrels. While it searches, a lynx looks for both at once, and kills hares at the rate $bx$ and squirrels at the rate $sz$. Each hare takes the time $T$ to handle, and each squirrel the time $U$. A lynx that is handling either one cannot search.
#
# At what rate does one lynx kill *hares*, over all its time? Give a formula. It needs only $x$, $z$, $b$, $s$, $T$ and $U$.

# %% nbgrader={"grade": false, "grade_id": "squirrels", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
x, z, b, s, T, U, S = sp.symbols("x z b s T U S")
searching = sp.solve(S + T * b * x * S + U * s * z * S - 1, S)[0]
squirrels = b * x * searching
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "squirrels-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("squirrels", squirrels)
### BEGIN HIDDEN TESTS
assert q.passed("squirrels")
### END HIDDEN TESTS

# %%
# q.hint("squirrels")

# %% [markdown] nbgrader={"grade": false, "grade_id": "squirrels-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Let $S$ be the fraction of time spent searching. The lynx kills hares at the rate $bxS$, and squirrels at the rate $szS$. Its three activities fill its time, so $S + T\,bxS + U\,szS = 1$. Solve for $S$, and the rate for hares is
#
# $$
# bxS = \frac{bx}{1 + bTx + sUz}.
# $$
#
# With $z = 0$ or $U = 0$, Holling's curve returns. For a fixed $z$ this is still a type II response, with the same top rate $1/T$ and a larger $D$. So squirrels protect hares, as long as the number of lynx stays the same. In the long run they may also feed more lynx.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "experiment-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 4. In words: what kind of cycle is it? (3 points)
#
# A laboratory keeps algae in a flask with the tiny animals that graze on them, and has recorded three swings of about the same size. One student says that this is lesson 1's neutral cycle. A second says that it is lesson 3's spiral, fading slowly. A third says that it is a stable limit cycle.
#
# In five to seven sentences, design an experiment to decide among them. You may start new flasks as you like. Say what each student predicts, and name one way in which the result could mislead you.

# %% [markdown] nbgrader={"grade": true, "grade_id": "experiment-text", "locked": false, "points": 3, "schema_version": 3, "solution": true, "task": false}
# **Model answer.** I would start several flasks under the same conditions, some near the balance of the two species and some far from it, and compare the sizes of their swings after many turns. If the cycle is neutral, each flask keeps the size of swing that it began with. If it is a fading spiral, the swings shrink in every flask, toward nothing. If it is a stable limit cycle, the small swings *grow* and the very large ones shrink, until all have the same size, although their peaks need not come at the same time. Too short a run could mislead me. Near a Hopf bifurcation a swing changes very little in each turn, so a spiral or a limit cycle can pass for a neutral cycle.

# %%
# q.hint("experiment")
# q.rubric("experiment")

# %% nbgrader={"grade": false, "grade_id": "experiment", "locked": false, "schema_version": 3, "solution": true, "task": false}
# The points that you earn by the rubric:
### BEGIN SOLUTION
q.rubric("experiment")
experiment = 3
### END SOLUTION

# %% nbgrader={"grade": false, "grade_id": "experiment-check", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.check("experiment", experiment)

# %% [markdown] nbgrader={"grade": false, "grade_id": "onset-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 5. Compute: the first small cycle (3 points)
#
# A lake follows the Rosenzweig–MacArthur model, with time in years. Fertilizer from the fields slowly raises its capacity $K$. At what $K$ does coexistence lose its stability? And what is the period of the small swings just then? Use the linearization, and answer with the pair of numbers `(K, period)`.

# %% nbgrader={"grade": false, "grade_id": "onset-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("onset")

# %% nbgrader={"grade": false, "grade_id": "onset", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
a, c, e, w, D = given.a, given.c, given.e, given.w, given.D
x_star = c * D / (e * w - c)
K = D + 2 * x_star
y_star = (a / w) * (1 - x_star / K) * (D + x_star)
top_right = -w * x_star / (D + x_star)
bottom_left = e * w * D * y_star / (D + x_star) ** 2
eigenvalues = np.linalg.eigvals([[0, top_right], [bottom_left, 0]])
onset = (K, 2 * np.pi / eigenvalues.imag.max())
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "onset-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("onset", onset)
### BEGIN HIDDEN TESTS
assert q.passed("onset")
### END HIDDEN TESTS

# %%
# q.hint("onset")

# %% [markdown] nbgrader={"grade": false, "grade_id": "onset-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The trace is zero when $x^* = cD/(ew - c)$ is at the top of the hump, $(K - D)/2$. That gives
#
# $$
# K = D + 2x^* = D\,\frac{ew + c}{ew - c}.
# $$
#
# The eigenvalues are then $\pm i\sqrt{\det J}$, where $\det J = e\,f\,f_x\,y^*$. At the equilibrium $ef = c$ and $f_x = wD/(D + x^*)^2$. At this $K$ we have $K - x^* = D + x^*$, so $y^* = a\,(D + x^*)^2/(wK)$. Nearly everything cancels:
#
# $$
# \det J = \frac{acD}{K}, \qquad \text{period} = \frac{2\pi}{\sqrt{\det J}} = \frac{2\pi}{\sqrt{ac}}\,\sqrt{\frac{ew + c}{ew - c}} .
# $$
#
# That is always longer than the period $2\pi/\sqrt{ac}$ of lesson 1's small swings. To check your numbers, call `pp.cycle` with $K$ one percent above your threshold. Its period should be close to yours.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "type_three-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 6. A new model: predators that overlook rare prey (3 points)
#
# Some predators hardly bother with a prey until it becomes common. Their kill rate is S-shaped, which is **Holling's type III response**:
#
# $$
# f(x) = \frac{wx^2}{D^2 + x^2}, \qquad x' = ax\left(1 - \frac{x}{K}\right) - f(x)\,y, \qquad y' = y\,\bigl(ef(x) - c\bigr).
# $$
#
# The predators' equation fixes the prey level $x^*$ at coexistence, whatever $K$ is. Suppose that $x^* > D$. At what capacity $K$ does coexistence lose its stability? Give a formula. It needs only $D$ and $x^*$, and you can type plain `x` for $x^*$.
#
# Then ask yourself what enrichment does when $x^* < D$.

# %% nbgrader={"grade": false, "grade_id": "type_three", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
x, y, a, K, w, D = sp.symbols("x y a K w D")
prey_rate = a * x * (1 - x / K) - w * x**2 * y / (D**2 + x**2)
y_star = sp.solve(prey_rate, y)[0]
trace = prey_rate.diff(x).subs(y, y_star)  # the other diagonal entry is e f - c = 0
type_three = sp.solve(trace, K)[0]

# The prey's nullcline, for a = w = D = 1.
fig, ax = plt.subplots(figsize=(6, 4), layout="constrained")
for capacity, style in [(4, ":"), (8, "--"), (16, "-")]:
    prey = np.linspace(0.1, capacity, 300)
    height = (1 - prey / capacity) * (1 + prey**2) / prey
    ax.plot(prey, height, style, color=pp.PREY["color"], label=f"K = {capacity}")
ax.axvspan(0, 1, color="0.9", label="x < D")
ax.set(xlabel="prey x", ylabel="predators y", xlim=(0, 16), ylim=(0, 6))
ax.legend()
plt.show()
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "type_three-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("type_three", type_three)
### BEGIN HIDDEN TESTS
assert q.passed("type_three")
### END HIDDEN TESTS

# %%
# q.hint("type_three")

# %% [markdown] nbgrader={"grade": false, "grade_id": "type_three-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The lesson's argument needed only a response that rises. So the determinant is still positive, and the trace still has the sign of the slope of the prey's nullcline. That nullcline is now
#
# $$
# g(x) = \frac{a}{w}\left(1 - \frac{x}{K}\right)\frac{D^2 + x^2}{x}
# = \frac{a}{w}\left(\frac{D^2}{x} + x - \frac{D^2}{K} - \frac{x^2}{K}\right),
# \qquad
# g_x = \frac{a}{w}\left(1 - \frac{D^2}{x^2} - \frac{2x}{K}\right).
# $$
#
# The slope at $x^*$ grows with $K$, and passes through zero at
#
# $$
# K = \frac{2x^{*3}}{x^{*2} - D^2}.
# $$
#
# When $x^* \le D$ the slope is negative for every $K$, as in the gray strip of the picture, and **no enrichment can make coexistence unstable**. There, each prey's risk $f(x)\,y/x$ *rises* as the prey become more common, which is the opposite of safety in numbers.
#
# As a check, let $x^*$ be far above $D$. The threshold is then about $2x^*$, as it is for type II. It should be, since both kinds of predator are then nearly full.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "outside-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 7. Predict: beyond an unstable cycle (1 point)
#
# *This question and the next three need part 2.*
#
# For some values of its parameters, the Holling–Tanner model has a stable coexistence equilibrium, and around it an unstable cycle, which repels the orbits on both sides. What can you conclude about orbits that start just *outside* that cycle? Answer with a letter, in quotes.
#
# - **a.** They make a wide detour, and then settle at the equilibrium.
# - **b.** They spiral outward, and their swings grow without limit.
# - **c.** Nothing: the Poincaré–Bendixson theorem needs an unstable equilibrium.
# - **d.** They spiral toward another cycle, which must exist.

# %% nbgrader={"grade": false, "grade_id": "outside", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
outside = "d"
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "outside-check", "locked": true, "points": 1, "schema_version": 3, "solution": false, "task": false}
q.check("outside", outside)
### BEGIN HIDDEN TESTS
assert q.passed("outside")
### END HIDDEN TESTS

# %%
# q.hint("outside")

# %% [markdown] nbgrader={"grade": false, "grade_id": "outside-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Build the five-sided fence wide enough to enclose the unstable cycle. Let $R$ be the ring between the two, with both its edges. It is closed and bounded, the rates are smooth there, and it holds no equilibrium, since the only one inside the fence is inside the cycle too. No orbit can leave through the fence, and none can cross the cycle, which is itself an orbit.
#
# So the theorem applies. An orbit from just outside the unstable cycle moves away from it, and must spiral toward a cycle in $R$. That cannot be the one that repels it, so there is a second. The theorem never asked for an unstable equilibrium, only for an orbit that stays in $R$. The last figure of the lesson shows such a case.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "twin-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 8. Compute: the same cycle in other animals (2 points)
#
# With $a = 1$, $K = 5$, $w = 1$, $D = 1$, $p = 0.2$ and $h = 0.5$, the Holling–Tanner cycle takes 17.78 years, and the predators peak at $y = 2.039$.
#
# A second pair of species has the same $\alpha = w/(ah)$, $\beta = p/a$ and $\delta = D/K$ as the first, but its own $a$, $K$ and $h$. How many years does its cycle take, and how high do its predators peak? Use no simulation, and answer with the pair of numbers `(period, peak)`.

# %% nbgrader={"grade": false, "grade_id": "twin-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("twin")

# %% nbgrader={"grade": false, "grade_id": "twin", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
period_in_tau, peak_in_v = 1 * 17.78, 0.5 * 2.039 / 5
twin = (period_in_tau / given.a, peak_in_v * given.K / given.h)
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "twin-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("twin", twin)
### BEGIN HIDDEN TESTS
assert q.passed("twin")
### END HIDDEN TESTS

# %%
# q.hint("twin")

# %% [markdown] nbgrader={"grade": false, "grade_id": "twin-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Both pairs obey the same scaled equations, so they share one cycle in $u = x/K$, $v = hy/K$ and $\tau = at$. The first pair's numbers give it a period of $1 \times 17.78$ in $\tau$, and a peak of $0.5 \times 2.039/5 = 0.2039$ in $v$. Going back with the second pair's numbers,
#
# $$
# \text{period} = \frac{17.78}{a}, \qquad \text{peak} = 0.2039\,\frac{K}{h}.
# $$
#
# In words, the predators peak at about a fifth of the number that a full habitat would support. To check, build the second model, with $w = 2ah$, $p = 0.2a$ and $D = 0.2K$, and hand it to `pp.cycle`.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "verdict-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 9. Write a function: a verdict from a census (2 points)
#
# A field team studies a pair of species that follow the Holling–Tanner model. They have measured $a$, $K$, $D$ and $p$, and they know the prey level $x$ at the coexistence equilibrium. They could not measure $w$ or $h$.
#
# Show that they know enough. Write a function that returns `"stable"` or `"unstable"` for that equilibrium. All five arguments are in the original units, and $0 < x < K$. Arithmetic is all that you need, and you may ignore exact ties.


# %% nbgrader={"grade": false, "grade_id": "verdict", "locked": false, "schema_version": 3, "solution": true, "task": false}
def verdict(x, a, K, D, p):
    ### BEGIN SOLUTION
    u, delta, beta = x / K, D / K, p / a
    trace = u * (1 - delta - 2 * u) / (delta + u) - beta
    return "stable" if trace < 0 else "unstable"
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
# **Solution.** The parameters $w$ and $h$ enter the scaled model only through $\alpha$. The lesson removed $\alpha$ from the Jacobian with the equation that $u^*$ satisfies, so knowing $u^* = x/K$ is as good as knowing $\alpha$. The determinant is always positive, and the trace decides. In the original units, the equilibrium is unstable when
#
# $$
# \frac{ax\,(K - D - 2x)}{K\,(D + x)} > p .
# $$
#
# Both sides are rates per year, which checks the scaling. Being left of the hump only makes the left side positive. It must also beat $p$, the predators' brake on themselves. The lesson's values, with $x = 0.7417$, give $0.214 > 0.2$: unstable, but only just.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "triangle-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 10. Derive: a fence for part 1's model (3 points)
#
# The lesson built no fence for the Rosenzweig–MacArthur model. A rectangle will not do, because the predators rise through any flat roof wherever $x > x^*$. So try a triangle. Two of its sides lie on the axes, which no orbit crosses. The third is the line
#
# $$
# x + \frac{y}{e} = C, \qquad 0 \le x \le C .
# $$
#
# Suppose that $c < a$. Find the *smallest* $C > 0$ for which the flow points outward nowhere on that side. Give a formula in the model's parameters.
#
# Then ask yourself whether this triangle is enough to prove that there is a cycle.

# %% nbgrader={"grade": false, "grade_id": "triangle", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
x, y, a, K, w, D, e, c, C = sp.symbols("x y a K w D e c C")
eaten = w * x * y / (D + x)
outward = a * x * (1 - x / K) - eaten + (e * eaten - c * y) / e
on_the_side = sp.expand(outward).subs(y, e * (C - x))
worst = sp.solve(on_the_side.diff(x), x)[0]
triangle = sp.solve(on_the_side.subs(x, worst), C)[0]
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "triangle-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("triangle", triangle)
### BEGIN HIDDEN TESTS
assert q.passed("triangle")
### END HIDDEN TESTS

# %%
# q.hint("triangle")

# %% [markdown] nbgrader={"grade": false, "grade_id": "triangle-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The sum $x + y/e$ counts each predator as the prey that it took to make it. Eating only moves prey from one term to the other, so the kill terms cancel. On the side, where $y/e = C - x$,
#
# $$
# \left(x + \frac{y}{e}\right)' = ax\left(1 - \frac{x}{K}\right) - \frac{cy}{e} = (a + c)\,x - \frac{a}{K}\,x^2 - cC .
# $$
#
# This parabola has its top at $x = K(a + c)/(2a)$, with the height $K(a + c)^2/(4a) - cC$. So the flow points outward nowhere when
#
# $$
# C \ge \frac{K\,(a + c)^2}{4ac}.
# $$
#
# No smaller $C$ will do. This bound exceeds $K$, and since $c < a$, the top lies left of $K$. So for a smaller $C \ge K$ the top is on the side, and the flow leaks there. For $C < K$ it leaks at the corner $(C, 0)$.
#
# Every start lies in some such triangle, so no population grows without limit. But the triangle alone proves no cycle. It holds equilibria, $(0, 0)$ and $(K, 0)$ on its edge as well as any coexistence point, and it traps the orbits just as well when they all settle. A proof must also show that the orbit keeps away from each of these.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "closing", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## How far have you come?
#
# Run the cell below at any time. When you have done what you can, read the [worked solutions](../solutions/05_holling_tanner.ipynb).

# %% nbgrader={"grade": false, "grade_id": "summary", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.summary()
