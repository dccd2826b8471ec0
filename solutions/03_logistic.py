# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] nbgrader={"grade": false, "grade_id": "introduction", "locked": true, "schema_version": 3, "solution": false, "task": false}
# # Solutions 3. A carrying capacity
#
# These go with [lesson 3](../notebooks/03_logistic.ipynb). **10 questions, 21 points, about 120 minutes.** They get harder as they go, and each stands by itself.
#
# Work on paper first. Put your answer in place of the three dots, run that cell, and then run the check below it, as often as you like.
#
# - Type a **formula** in quotes, with every `*`, as in `"2*a*x^2/(1 + x)"`, or build it in SymPy. Any equivalent form will do.
# - Give a **number** to three significant digits or more, or let Python work it out. Your own numbers are in `given`, as in `given.K`.
# - For a **hint**, remove the `#` in front of `q.hint`, and run the cell. Each run gives one more.
#
# Unless a question says otherwise, all parameters are positive, and the model is
#
# $$
# x' = ax\left(1 - \frac{x}{K}\right) - bxy, \qquad y' = -cy + dxy .
# $$

# %% nbgrader={"grade": false, "grade_id": "setup", "locked": true, "schema_version": 3, "solution": false, "task": false}
import matplotlib.pyplot as plt
import numpy as np
import sympy as sp

import predprey_lib as pp
from predprey_course import questions

q = questions("03_logistic")
given = q.params

# %% [markdown] nbgrader={"grade": false, "grade_id": "rescue-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 1. Predict: a rescue plan (1 point)
#
# Lynx were released on an island, and they are slowly dying out: the island has $R = 0.8$. Which one of these proposals would let them persist? Answer with the letter at the start of its line, in quotes.
#
# - **a.** Bring in a strain of hares that breeds twice as fast: double $a$.
# - **b.** Release ten times as many lynx.
# - **c.** Clear the undergrowth so that more hares are killed, although each lynx breeds no better: double $b$.
# - **d.** Fence the road on which many lynx die: halve $c$.

# %% nbgrader={"grade": false, "grade_id": "rescue", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
rescue = "d"
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "rescue-check", "locked": true, "points": 1, "schema_version": 3, "solution": false, "task": false}
q.check("rescue", rescue)
### BEGIN HIDDEN TESTS
assert q.passed("rescue")
### END HIDDEN TESTS

# %%
# q.hint("rescue")

# %% [markdown] nbgrader={"grade": false, "grade_id": "rescue-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The lynx persist exactly when $R = dK/c > 1$. Halving $c$ doubles a lynx's lifetime, and takes $R$ from 0.8 to 1.6. Neither $a$ nor $b$ appears in $R$, and nor does the start: when $R < 1$, every orbit with hares ends at $(K, 0)$.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "origin-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 2. Find the error: an empty sea (1 point)
#
# A fleet takes prey and predators alike, with an effort $E < a$:
#
# $$
# x' = ax\left(1 - \frac{x}{K}\right) - bxy - Ex, \qquad y' = -cy + dxy - Ey .
# $$
#
# A handout says:
#
# > At $(0, 0)$ the prey change at the rate $a - E$, and the predators at the rate $c + E$. Both eigenvalues are positive, so the origin is a source.
#
# A *source* repels in every direction. Is the origin one? Give the true eigenvalues there, as a list of formulas: `["...", "..."]`.

# %% nbgrader={"grade": false, "grade_id": "origin", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
origin = ["a - E", "-(c + E)"]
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
# **Solution.** Near the origin the quadratic terms drop out, and leave $x' \approx (a - E)\,x$ and $y' \approx -(c + E)\,y$. The handout took the *size* of the predators' loss for their growth rate. With one eigenvalue of each sign, the origin is a saddle. Biology would have caught the slip: at a source, predators with nothing to eat would multiply.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "determinant-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 3. Find the error: a saddle that is not there (1 point)
#
# Back to the model with no fishing. The handout goes on to coexistence, for $dK > c$:
#
# > $J = \begin{pmatrix} -\dfrac{ac}{dK} & -\dfrac{bc}{d} \\ \dfrac{a\,(dK - c)}{bK} & 0 \end{pmatrix}$,
# >
# > so $\det J = 0 - \dfrac{bc}{d} \cdot \dfrac{a\,(dK - c)}{bK} = \dfrac{ac\,(c - dK)}{dK}$.
# >
# > This is negative, so coexistence is a saddle.
#
# Mend the calculation, and write the determinant as a formula in the parameters. It is shortest with $R = dK/c$, which you may use.

# %% nbgrader={"grade": false, "grade_id": "determinant", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
determinant = "a*c*(R - 1)/R"
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "determinant-check", "locked": true, "points": 1, "schema_version": 3, "solution": false, "task": false}
q.check("determinant", determinant)
### BEGIN HIDDEN TESTS
assert q.passed("determinant")
### END HIDDEN TESTS

# %%
# q.hint("determinant")

# %% [markdown] nbgrader={"grade": false, "grade_id": "determinant-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The matrix is right, but the top right entry is negative, and subtracting a negative product gives a positive one:
#
# $$
# \det J = 0 - \left(-\frac{bc}{d}\right)\frac{a\,(dK - c)}{bK} = \frac{ac\,(dK - c)}{dK} = ac\left(1 - \frac{1}{R}\right).
# $$
#
# To check it, let $R \to \infty$. The determinant tends to $ac$, as it must for the classic model's eigenvalues $\pm i\sqrt{ac}$.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "constant-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 4. Find the error: everything dies (2 points)
#
# Over a short time nothing matters but the meetings, so that $x' = -bxy$ and $y' = dxy$. The handout says:
#
# > Dividing gives $dy/dx = -d/b$, and integrating gives $y = -(d/b)\,x$. The only point of this line with no negative animals is $(0, 0)$. So both species die out.
#
# Where does the orbit from $(x_0, y_0)$ really end? Run the next cell for your numbers, and answer with a pair of numbers `(x, y)`.

# %% nbgrader={"grade": false, "grade_id": "constant-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("constant")

# %% nbgrader={"grade": false, "grade_id": "constant", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
level = given.d * given.x0 + given.b * given.y0  # d x + b y keeps this value
constant = (0, level / given.b)
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "constant-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("constant", constant)
### BEGIN HIDDEN TESTS
assert q.passed("constant")
### END HIDDEN TESTS

# %%
# q.hint("constant")

# %% [markdown] nbgrader={"grade": false, "grade_id": "constant-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The handout dropped the constant of integration. The orbits are the whole family of lines $d\,x + b\,y = C$, and the start fixes $C = d\,x_0 + b\,y_0$. Along its line $x$ falls and $y$ rises until the prey are gone, at $(0,\; y_0 + d\,x_0/b)$. Since $y' \ge 0$ everywhere, the predators could never have died out.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "fate-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 5. Write a function: node or spiral? (2 points)
#
# One handout says that coexistence "always spirals in, as predators and prey chase each other". Another says that "its trace is negative and its determinant positive, so its eigenvalues are real and negative". Both are wrong.
#
# Write a function that returns `"extinct"` if the predators die out, and otherwise `"node"` or `"spiral"`, for the kind of the coexistence point. Arithmetic is all that you need. Remember the case $dK = c$, and count equal eigenvalues as a node.


# %% nbgrader={"grade": false, "grade_id": "fate", "locked": false, "schema_version": 3, "solution": true, "task": false}
def fate(a, c, d, K):
    ### BEGIN SOLUTION
    R = d * K / c
    if R <= 1:
        return "extinct"
    trace, det = -a / R, a * c * (1 - 1 / R)
    return "spiral" if trace**2 < 4 * det else "node"
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "fate-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("fate", fate)
### BEGIN HIDDEN TESTS
assert q.passed("fate")
### END HIDDEN TESTS

# %%
# q.hint("fate")

# %% [markdown] nbgrader={"grade": false, "grade_id": "fate-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The predators die out for $R \le 1$, the threshold included. Above it, the signs of the trace and the determinant prove stability and no more. The kind depends on $(\operatorname{tr} J)^2 - 4\det J$, which is negative when $ac < 4dK\,(dK - c)$. Just above the threshold the determinant is tiny, so coexistence is always born as a node. As $K \to \infty$ the trace vanishes, so it always ends as a spiral.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "poachers-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 6. In words: poachers, or poor land? (3 points)
#
# Over twenty years a reserve has slowly lost half its lynx, while its hare counts have not changed. The warden writes: "The hares are doing fine, so the habitat is fine. It must be poachers."
#
# Use the model to reply, in four to six sentences. Say what each explanation predicts for both species. Then name one assumption on which your reply rests, and say how it could fail.

# %% [markdown] nbgrader={"grade": true, "grade_id": "poachers-text", "locked": false, "points": 3, "schema_version": 3, "solution": true, "task": false}
# **Model answer.** While there are lynx, the hares settle at $c/d$, the level at which a lynx just replaces itself, and that does not depend on $K$. So a decaying habitat leaves the hares as they were and thins out the lynx, which is just what you have seen. Poaching would raise $c$. That lowers the lynx too, but it *raises* the hares, and yours have not risen. So I would look at the vegetation first. I am assuming that the change was slow enough for both species to stay near equilibrium, and that lynx are limited by food alone: if they also fought over territory, the hares' level would depend on $K$.

# %%
# q.hint("poachers")
# q.rubric("poachers")

# %% nbgrader={"grade": false, "grade_id": "poachers", "locked": false, "schema_version": 3, "solution": true, "task": false}
# The points that you earn by the rubric:
### BEGIN SOLUTION
q.rubric("poachers")
poachers = 3
### END SOLUTION

# %% nbgrader={"grade": false, "grade_id": "poachers-check", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.check("poachers", poachers)

# %% [markdown] nbgrader={"grade": false, "grade_id": "threshold-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 7. Derive: how much fishing can the predators bear? (3 points)
#
# Take the fished model again, on land or water that is rich enough for predators when nobody fishes ($dK > c$):
#
# $$
# x' = ax\left(1 - \frac{x}{K}\right) - bxy - Ex, \qquad y' = -cy + dxy - Ey .
# $$
#
# At what effort $E$ do the predators stop persisting? Give a formula in the other parameters.

# %% nbgrader={"grade": false, "grade_id": "threshold", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
a, c, d, K, E = sp.symbols("a c d K E")
prey_alone = K * (1 - E / a)
threshold = sp.solve(d * prey_alone - c - E, E)[0]
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "threshold-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("threshold", threshold)
### BEGIN HIDDEN TESTS
assert q.passed("threshold")
### END HIDDEN TESTS

# %%
# q.hint("threshold")

# %% [markdown] nbgrader={"grade": false, "grade_id": "threshold-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Alone, the fished prey settle where $a\,(1 - x/K) = E$, at $x = K\,(1 - E/a)$. A few predators among them grow at the rate $dK\,(1 - E/a) - c - E$. Fishing hits them twice, through their food and through the nets. The rate is zero at
#
# $$
# E = \frac{a\,(dK - c)}{a + dK}.
# $$
#
# This is less than $a$, and it tends to lesson 2's threshold $E = a$ as $K \to \infty$.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "refuge-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 8. A new model: somewhere to hide (3 points)
#
# The island has burrows for $r$ units of hares, where no lynx can reach them. Only the other $x - r$ are exposed. So for $x > r$,
#
# $$
# x' = ax\left(1 - \frac{x}{K}\right) - b\,(x - r)\,y, \qquad y' = -cy + d\,(x - r)\,y .
# $$
#
# Suppose that $K$ is large enough for the lynx to persist. Find all the equilibria that have $x > r$. Give a list of pairs $(x, y)$ in any order, each as formulas in the parameters alone: `[("...", "..."), ...]`.

# %% nbgrader={"grade": false, "grade_id": "refuge", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
a, b, c, d, K, r = sp.symbols("a b c d K r")
x_star = r + c / d
refuge = [(K, 0), (x_star, a * x_star * (1 - x_star / K) / (b * (x_star - r)))]
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "refuge-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("refuge", refuge)
### BEGIN HIDDEN TESTS
assert q.passed("refuge")
### END HIDDEN TESTS

# %%
# q.hint("refuge")

# %% [markdown] nbgrader={"grade": false, "grade_id": "refuge-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** From $y' = y\,(d\,(x - r) - c) = 0$, either $y = 0$ or $x - r = c/d$. With $y = 0$ the prey are logistic, and only $x = K$ has $x > r$. In the other case $x^* = r + c/d$, and the first equation gives
#
# $$
# y^* = \frac{a x^*(1 - x^*/K)}{b\,(x^* - r)} = \frac{ad}{bc}\left(r + \frac{c}{d}\right)\left(1 - \frac{r + c/d}{K}\right).
# $$
#
# The factor $x$ does not cancel as it did in the lesson, because the kill term no longer has it. With $r = 0$ the lesson's point returns.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "best_refuge-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 9. Compute: can a refuge help the hunter? (2 points)
#
# A manager digs burrows for $r$ units of hares, where no lynx can reach them. Only the other $x - r$ are exposed, so for $x > r$,
#
# $$
# x' = ax\left(1 - \frac{x}{K}\right) - b\,(x - r)\,y, \qquad y' = -cy + d\,(x - r)\,y .
# $$
#
# Which $r$ gives the *most lynx* at equilibrium? And what is the smallest $r$ at which they die out? Answer for your numbers, with the pair `(best, too_large)`. You will not need $a$ or $b$.

# %% nbgrader={"grade": false, "grade_id": "best_refuge-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("best_refuge")

# %% nbgrader={"grade": false, "grade_id": "best_refuge", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
exposed = given.c / given.d  # the prey in the open, at any coexistence
best_refuge = (given.K / 2 - exposed, given.K - exposed)
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "best_refuge-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("best_refuge", best_refuge)
### BEGIN HIDDEN TESTS
assert q.passed("best_refuge")
### END HIDDEN TESTS

# %%
# q.hint("best_refuge")

# %% [markdown] nbgrader={"grade": false, "grade_id": "best_refuge-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** At coexistence the exposed prey number $c/d$ whatever $r$ is, so each lynx kills at the same rate, $bc/d$. The lynx are then in proportion to what the hares produce, $ax^*(1 - x^*/K)$. That parabola peaks at $x^* = K/2$ and vanishes at $x^* = K$. Since $x^* = r + c/d$, the best refuge is $K/2 - c/d$, and the lynx are lost from $K - c/d$ on.
#
# Left to themselves these lynx hold the hares below $K/2$, like a fleet that overfishes. The burrows act as a reserve, and the hunters gain by it. On an island with $c/d \ge K/2$, any refuge would cost the lynx.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "richness-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 10. Compute: reading the island from its swings (3 points)
#
# Return to the lesson's model, with no fishing and no burrows. After a hard winter, an island's hares swing gently about their usual level. The peaks come every $T$ years, and each stands only $f$ times as far above that level as the one before. You know the lynx's death rate $c$, but not $a$, $b$, $d$ or $K$.
#
# Use the linearization at coexistence to find $R = dK/c$ for this island, as a number.

# %% nbgrader={"grade": false, "grade_id": "richness-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("richness")

# %% nbgrader={"grade": false, "grade_id": "richness", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
eigenvalue = complex(np.log(given.f), 2 * np.pi) / given.T
trace, det = 2 * eigenvalue.real, abs(eigenvalue) ** 2
richness = 1 - det / (trace * given.c)
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "richness-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("richness", richness)
### BEGIN HIDDEN TESTS
assert q.passed("richness")
### END HIDDEN TESTS

# %%
# q.hint("richness")

# %% [markdown] nbgrader={"grade": false, "grade_id": "richness-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Small swings go as $e^{-st}\cos\omega t$, where the eigenvalues are $-s \pm i\omega$. One turn takes $T$, so $\omega = 2\pi/T$. It shrinks the swing by $e^{-sT} = f$, so $s = -(\ln f)/T$. The sum and the product of the eigenvalues are the trace and the determinant:
#
# $$
# 2s = \frac{a}{R}, \qquad s^2 + \omega^2 = \frac{a}{R}\,c\,(R - 1).
# $$
#
# Divide, and the unknown $a$ drops out:
#
# $$
# R = 1 + \frac{s^2 + \omega^2}{2sc}.
# $$
#
# An island that rings for long (a small $s$) is a rich one, far from losing its lynx.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "closing", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## How far have you come?
#
# Run the cell below at any time. When you have done what you can, read the [worked solutions](../solutions/03_logistic.ipynb).

# %% nbgrader={"grade": false, "grade_id": "summary", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.summary()
