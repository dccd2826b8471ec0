# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] nbgrader={"grade": false, "grade_id": "introduction", "locked": true, "schema_version": 3, "solution": false, "task": false}
# # Solutions 7. Thresholds
#
# These go with [lesson 7](../notebooks/07_thresholds.ipynb). **10 questions, 25 points, about 150 minutes.** They get harder as they go, and each stands by itself. Questions 3, 4, 5 and 9 need part 2 of the lesson.
#
# Work on paper first. Put your answer in place of the three dots, run that cell, and then run the check below it, as often as you like.
#
# - Type a **formula** in quotes, with every `*`, as in `"2*a*sqrt(x)/ln(3)"`, or build it in SymPy. Any equivalent form will do.
# - Give a **number** to three significant digits or more, or let Python work it out. Your own numbers are in `given`, as in `given.K`.
# - For a **hint**, remove the `#` in front of `q.hint`, and run the cell. Each run gives one more.
#
# All parameters are positive, and $A < K$. The **threshold model** is that of part 1:
#
# $$
# x' = ax\left(\frac{x}{A} - 1\right)\left(1 - \frac{x}{K}\right) - bxy, \qquad y' = -cy + dxy .
# $$

# %% nbgrader={"grade": false, "grade_id": "setup", "locked": true, "schema_version": 3, "solution": false, "task": false}
import matplotlib.pyplot as plt
import numpy as np
import sympy as sp

import predprey_lib as pp
from predprey_course import questions

q = questions("07_thresholds")
given = q.params

# %% [markdown] nbgrader={"grade": false, "grade_id": "split-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 1. Predict: two baskets (1 point)
#
# A herd of musk oxen lives on an island with no predators, and follows the threshold model. It numbers $1.6A$, far below $K$. To guard against disease, its keepers move half of it to a second island, just like the first. No animal can cross between them. What does the model predict? Answer with the letter at the start of its line, in quotes.
#
# - **a.** Both herds grow to $K$, so there are twice as many oxen in the end.
# - **b.** One herd grows to $K$, and the other dies out.
# - **c.** Both herds die out.
# - **d.** Both herds hold steady, since the total is still above $A$.

# %% nbgrader={"grade": false, "grade_id": "split", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
split = "c"
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "split-check", "locked": true, "points": 1, "schema_version": 3, "solution": false, "task": false}
q.check("split", split)
### BEGIN HIDDEN TESTS
assert q.passed("split")
### END HIDDEN TESTS

# %%
# q.hint("split")

# %% [markdown] nbgrader={"grade": false, "grade_id": "split-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Each herd starts at $0.8A$, where the growth rate per head is negative, and it stays negative all the way down. Left together, the oxen would have grown to $K$. The keepers should have waited until there were comfortably more than $2A$.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "mates-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 2. Find the error: the lonely parrots (2 points)
#
# A handout builds a threshold from first principles, for $x$ parrots and $y$ stoats:
#
# > A parrot must meet a mate in order to breed, so each parrot raises chicks at the rate $sx$. Each dies of natural causes at the rate $m$. The stoats take $bxy$ parrots a year in all. Therefore
# >
# > $$x' = sx - m - bxy .$$
# >
# > With no stoats this is negative below $x = m/s$ and positive above, just as a threshold should be.
#
# The assumptions are fine, and so are the signs. The equation is not. Give the right $x'$, as a formula in $x$, $y$, $s$, $m$ and $b$.

# %% nbgrader={"grade": false, "grade_id": "mates", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
x, y, s, m, b = sp.symbols("x y s m b")
births, deaths, kills = x * (s * x), x * m, b * x * y
mates = births - deaths - kills
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "mates-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("mates", mates)
### BEGIN HIDDEN TESTS
assert q.passed("mates")
### END HIDDEN TESTS

# %%
# q.hint("mates")

# %% [markdown] nbgrader={"grade": false, "grade_id": "mates-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Both $sx$ and $m$ are rates for *one* parrot, and must be multiplied by the number of parrots. The kills are a total already:
#
# $$
# x' = x\,(sx - m) - bxy .
# $$
#
# The threshold is still $m/s$, which is why a check of the signs missed the slip. Setting $x = 0$ finds it at once. The handout has $x' = -m$ there, so its parrots go negative. The mended model has $x' = 0$.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "cull-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 3. Derive: how large a cull? (2 points)
#
# A generalist is wiping out its prey: $a < bL$. Its other food cannot be removed, so the wardens trap the predators with a steady effort $E$:
#
# $$
# x' = ax\left(1 - \frac{x}{K}\right) - bxy, \qquad y' = gy\left(1 - \frac{y}{L}\right) + dxy - Ey .
# $$
#
# Above what effort do the prey persist? Give a formula in the other parameters.

# %% nbgrader={"grade": false, "grade_id": "cull", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
a, b, g, L, E, y = sp.symbols("a b g L E y")
predators_alone = sp.solve(g * (1 - y / L) - E, y)[0]
cull = sp.solve(a - b * predators_alone, E)[0]
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "cull-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("cull", cull)
### BEGIN HIDDEN TESTS
assert q.passed("cull")
### END HIDDEN TESTS

# %%
# q.hint("cull")

# %% [markdown] nbgrader={"grade": false, "grade_id": "cull-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** With almost no prey, the predators settle where $g\,(1 - y/L) = E$, at $y = L\,(1 - E/g)$. A few prey among them grow at the rate $a - bL\,(1 - E/g)$, which is positive when
#
# $$
# E > g\left(1 - \frac{a}{bL}\right).
# $$
#
# To check it, put $a = bL$: no cull is needed. And as $L \to \infty$ it tends to $g$, the effort that cancels all the predators' growth on their other food.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "deadline-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 4. Find the error: a slow fade? (2 points)
#
# Another handout studies prey with no predators, under
#
# $$
# x' = a\,(x - A)\left(1 - \frac{x}{K}\right).
# $$
#
# > A population that starts at $x_0 < A$ declines. As in every population model, it comes ever closer to zero and never gets there, since a solution cannot reach an equilibrium in a finite time.
#
# Prove it wrong: at what time does the population reach zero? Run the next cell for your numbers, and answer with one number.

# %% nbgrader={"grade": false, "grade_id": "deadline-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("deadline")

# %% nbgrader={"grade": false, "grade_id": "deadline", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
from scipy.integrate import quad


def time_per_prey(x):
    return 1 / (given.a * (x - given.A) * (1 - x / given.K))


deadline = quad(time_per_prey, given.x0, 0)[0]
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "deadline-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("deadline", deadline)
### BEGIN HIDDEN TESTS
assert q.passed("deadline")
### END HIDDEN TESTS

# %%
# q.hint("deadline")

# %% [markdown] nbgrader={"grade": false, "grade_id": "deadline-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** It is true that no solution reaches an equilibrium in a finite time. But zero is not one: without the factor $x$, the rate there is $-aA$. Separate the variables, and use partial fractions:
#
# $$
# t = \int_{x_0}^{0} \frac{K\,dx}{a\,(x - A)(K - x)} = \frac{K}{a\,(K - A)} \left[\ln\frac{A - x}{K - x}\right]_{x_0}^{0} = \frac{K}{a\,(K - A)}\,\ln\frac{A\,(K - x_0)}{K\,(A - x_0)} .
# $$
#
# After that time the prey are negative. Two checks: the time is zero for $x_0 = 0$, and it grows without bound as $x_0 \to A$, which *is* an equilibrium.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "release-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 5. In words: more birds, or fewer rabbits? (3 points)
#
# Twenty rare ground birds were released on an island that has feral cats and many rabbits. Ten years later no bird is left. One adviser says: "Twenty were too few. Release two hundred." Another says: "No number will do, until the rabbits are gone."
#
# In five to seven sentences, say which of the lesson's ways to lose a prey each adviser has in mind, and what it predicts for a release of two hundred. Then propose a cheaper trial or a measurement that would tell the two apart, and say what each adviser expects from it.

# %% [markdown] nbgrader={"grade": true, "grade_id": "release-text", "locked": false, "points": 3, "schema_version": 3, "solution": true, "task": false}
# **Model answer.** The first adviser believes in a minimum viable population: twenty birds were below it, while two hundred may start in the other basin, and then last with no further help. The second believes that the cats are generalists, which the rabbits keep at a level $L$ with $a < bL$. In that model every start ends without birds, so two hundred would only take longer to vanish, and the cure is to lower $L$. To decide, I would keep twenty birds behind a cat-proof fence, with as much room as they would use outside. If twenty are below the birds' own threshold, that flock declines even without cats. If the second adviser is right, it grows at nearly the rate $a$. Both troubles could be present at once, so a decline behind the fence would not clear the cats.

# %%
# q.hint("release")
# q.rubric("release")

# %% nbgrader={"grade": false, "grade_id": "release", "locked": false, "schema_version": 3, "solution": true, "task": false}
# The points that you earn by the rubric:
### BEGIN SOLUTION
q.rubric("release")
release = 3
### END SOLUTION

# %% nbgrader={"grade": false, "grade_id": "release-check", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.check("release", release)

# %% [markdown] nbgrader={"grade": false, "grade_id": "destiny-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 6. Write a function: a hunted herd (3 points)
#
# A herd with a threshold has no predators, but is hunted with a steady effort $E \ge 0$:
#
# $$
# x' = ax\left(\frac{x}{A} - 1\right)\left(1 - \frac{x}{K}\right) - Ex .
# $$
#
# Write a function that returns the level that $x$ tends to, from a positive `start`. Algebra gives it exactly, which a simulation may not. It must work for any effort, however large. You may assume that the start is not an equilibrium, and that no two equilibria coincide.


# %% nbgrader={"grade": false, "grade_id": "destiny", "locked": false, "schema_version": 3, "solution": true, "task": false}
def destiny(start, a, A, K, E):
    ### BEGIN SOLUTION
    roots = np.roots([-a / (A * K), a / A + a / K, -a - E])  # growth per head, multiplied out
    if np.iscomplex(roots).any() or start < roots.min():
        return 0
    return roots.max()
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "destiny-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("destiny", destiny)
### BEGIN HIDDEN TESTS
assert q.passed("destiny")
### END HIDDEN TESTS

# %%
# q.hint("destiny")

# %% [markdown] nbgrader={"grade": false, "grade_id": "destiny-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Apart from zero, the equilibria are where the growth per head equals $E$:
#
# $$
# x_\pm = \frac{A + K \pm \sqrt{(K - A)^2 - 4EAK/a}}{2} .
# $$
#
# The herd grows only between them. So $x_-$ is the new threshold: starts below it tend to 0, and all others to $x_+$. For $E = 0$ we get back $A$ and $K$.
#
# At $E = a\,(K - A)^2/(4AK)$ the two meet, and for a larger effort every herd dies out. A bifurcation in which two equilibria meet and vanish is called a **fold**. Just before it, the herd still numbers about $(A + K)/2$, over half its capacity, and looks healthy.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "onset-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 7. A new model: looking for a mate (3 points)
#
# The lesson's parabola was only the simplest choice. Here is a threshold with a mechanism. A female finds a mate with the probability $x/(M + x)$, so the births per head are $sx/(M + x)$. The deaths per head are $m + kx$, which rise with crowding. With the usual predator,
#
# $$
# x' = x\left(\frac{sx}{M + x} - m - kx\right) - bxy, \qquad y' = -cy + dxy .
# $$
#
# Suppose that $s$ is large enough for the prey alone to have a threshold and a capacity. As the predators' death rate $c$ falls, at what value does coexistence lose its stability? Give a formula in the other parameters.

# %% nbgrader={"grade": false, "grade_id": "onset", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
x, s, M, m, k, d = sp.symbols("x s M m k d", positive=True)
per_head = s * x / (M + x) - m - k * x
roots = sp.solve(per_head.diff(x), x)
top = max(roots, key=lambda root: root.subs({s: 9, M: 1, k: 1}))  # the other is negative
onset = d * top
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
# **Solution.** The model has the form $x' = x\,(r(x) - by)$. So at coexistence the determinant is $bd\,x^*y^* > 0$, and the trace is $x^* r_x(x^*)$, with
#
# $$
# r_x = \frac{sM}{(M + x)^2} - k .
# $$
#
# This slope falls as $x$ grows, and is zero at $x = \sqrt{sM/k} - M$. Since $x^* = c/d$, coexistence is unstable for $c$ below
#
# $$
# c = d\left(\sqrt{sM/k} - M\right).
# $$
#
# To check it, let $M \to 0$, so that mates are always found. The value tends to zero, and coexistence is always stable, as in lesson 3.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "margin-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 8. Compute: a margin of safety (3 points)
#
# In the threshold model, the prey are only a little above their minimum $A$, and there are a few predators. Close to $(A, 0)$ the separatrix is nearly a straight line,
#
# $$
# y \approx \text{slope} \cdot (x - A),
# $$
#
# and the prey escape if they start below it. So the slope says how many predators each spare unit of prey can outlast. Find it from the linearization, as one number.

# %% nbgrader={"grade": false, "grade_id": "margin-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("margin")

# %% nbgrader={"grade": false, "grade_id": "margin", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
flow = pp.Flow(
    "x' = a*x*(x/A - 1)*(1 - x/K) - b*x*y",
    "y' = -c*y + d*x*y",
    params={name: given[name] for name in "aAKbcd"},
)
values, vectors = np.linalg.eig(flow.jacobian((given.A, 0)))
across, up = vectors[:, values.argmin()]
margin = up / across
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "margin-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("margin", margin)
### BEGIN HIDDEN TESTS
assert q.passed("margin")
### END HIDDEN TESTS

# %%
# q.hint("margin")

# %% [markdown] nbgrader={"grade": false, "grade_id": "margin-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The separatrix runs into the saddle, so it arrives along the eigenvector of the *negative* eigenvalue, $dA - c$. With
#
# $$
# J(A, 0) = \begin{pmatrix} a\,(1 - A/K) & -bA \\ 0 & dA - c \end{pmatrix}
# $$
#
# and the vector $(1, \text{slope})$, the first row reads $a\,(1 - A/K) - bA \cdot \text{slope} = dA - c$. So
#
# $$
# \text{slope} = \frac{a\,(1 - A/K) + (c - dA)}{bA} .
# $$
#
# The first term alone gives the slope of the prey's nullcline, which would be the border if the predators held steady. The second is the extra room that the prey gain because the predators are starving. For the lesson's values the slope is $53/9 \approx 5.9$, which you can compare with the foot of the curve in its Figure 2.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "trap-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 9. A new model: a generalist that gets full (3 points)
#
# Other food holds a generalist's numbers at $L$, whatever our prey do. The prey are logistic, and the predators get full, as in lesson 5:
#
# $$
# x' = ax\left(1 - \frac{x}{K}\right) - \frac{wxL}{D + x}, \qquad D < K .
# $$
#
# Over many years $L$ rises slowly from zero, and the prey keep close to their stable level. At what $L$ do they collapse? Later $L$ slowly falls again, and now and then a very few prey arrive from elsewhere. Below what $L$ can those take hold? Answer with the pair of numbers `(collapse, recovery)`.

# %% nbgrader={"grade": false, "grade_id": "trap-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("trap")

# %% nbgrader={"grade": false, "grade_id": "trap", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
prey = np.linspace(0, given.K, 10_001)
bearable = given.a * (1 - prey / given.K) * (given.D + prey) / given.w  # the L that balances them
trap = (bearable.max(), bearable[0])
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "trap-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("trap", trap)
### BEGIN HIDDEN TESTS
assert q.passed("trap")
### END HIDDEN TESTS

# %%
# q.hint("trap")

# %% [markdown] nbgrader={"grade": false, "grade_id": "trap-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The prey grow where $L$ is below the parabola
#
# $$
# \frac{a}{w}\left(1 - \frac{x}{K}\right)(D + x),
# $$
#
# which is lesson 5's hump. Plentiful prey sit on its right side, and lose their equilibrium when $L$ passes the top, at $x = (K - D)/2$. Rare prey can grow only if $L$ is below the parabola's height at $x = 0$. So
#
# $$
# L_\text{collapse} = \frac{a\,(K + D)^2}{4wK}, \qquad L_\text{recovery} = \frac{aD}{w} .
# $$
#
# The second is the lesson's $a/b$, since a hungry predator has $b = w/D$. Between the two values the prey are bistable, and their state depends on their history. That is called **hysteresis**. As a check, the two agree for $K = D$, where the hump's top is at $x = 0$.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "slowing-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 10. Derive: how the cycle slows down (3 points)
#
# Close to the heteroclinic loop, a cycle of the threshold model spends nearly all its time in two waits. First it lingers beside $(A, 0)$, while the small gap between it and the separatrix grows. Then it lingers beside $(K, 0)$, until the predators are common again.
#
# Compare two such cycles. The second arrives beside $(A, 0)$ with as many predators as the first, but with a gap that is ten times smaller. How much time does that add to its period?
#
# Use the linearization at each saddle, and assume that the fast parts of both cycles take the same time. The two values of $c$ are so close that you can treat them as one, with $A < c/d < K$. Give a formula in the parameters.

# %% nbgrader={"grade": false, "grade_id": "slowing", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
a, A, K, c, d = sp.symbols("a A K c d")
first_wait = sp.log(10) / (a * (1 - A / K))
lost = (c - d * A) * first_wait  # the further fall of ln y
slowing = first_wait + lost / (d * K - c)
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "slowing-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("slowing", slowing)
### BEGIN HIDDEN TESTS
assert q.passed("slowing")
### END HIDDEN TESTS

# %%
# q.hint("slowing")

# %% [markdown] nbgrader={"grade": false, "grade_id": "slowing-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Beside $(A, 0)$ the gap grows at the rate $\lambda = a\,(1 - A/K)$, so a gap ten times smaller needs $(\ln 10)/\lambda$ more time. Meanwhile $\ln y$ goes on falling, at the rate $c - dA$. Beside $(K, 0)$ it must climb back, at the rate $dK - c$. The two extra waits add up to
#
# $$
# \frac{\ln 10}{\lambda}\left(1 + \frac{c - dA}{dK - c}\right) = \frac{\ln 10}{\lambda} \cdot \frac{d\,(K - A)}{dK - c} = \frac{dK \ln 10}{a\,(dK - c)} .
# $$
#
# For the lesson's values, with $c = 4.12$, that is 4.25 years for each factor of ten. You can check it against the lesson's periods, because the gap is nearly in proportion to $c - 4.11954$. From $c = 4.13$ to $4.12$ that shrinks about 23 times, which predicts $4.25 \log_{10} 23 \approx 5.8$ more years. The period went from 9.12 to 14.85, which is 5.7 more.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "closing", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## How far have you come?
#
# Run the cell below at any time. When you have done what you can, read the [worked solutions](../solutions/07_thresholds.ipynb).

# %% nbgrader={"grade": false, "grade_id": "summary", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.summary()
