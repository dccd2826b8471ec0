# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] nbgrader={"grade": false, "grade_id": "introduction", "locked": true, "schema_version": 3, "solution": false, "task": false}
# # Solutions 4. Competition
#
# These go with [lesson 4](../notebooks/04_competition.ipynb). **10 questions, 21 points, about 130 minutes.** Questions 1–7 need only part 1 of the lesson, and take about 85 minutes. **Questions 8–10 need part 2.** Each group gets harder as it goes, and each question stands by itself.
#
# Work on paper first. Put your answer in place of the three dots, run that cell, and then run the check below it, as often as you like.
#
# - Type a **formula** in quotes, with every `*`, as in `"2*a*x^2/(1 + x)"`, or build it in SymPy. Any equivalent form will do.
# - Give a **number** to three significant digits or more, or let Python work it out. Your own numbers are in `given`, as in `given.K1`. Use only those that are shown under the question.
# - For a **hint**, remove the `#` in front of `q.hint`, and run the cell. Each run gives one more.
#
# Unless a question says otherwise, all parameters are positive, and the model for questions 1–7 is
#
# $$
# x' = ax\left(1 - \frac{x}{K}\right) - bxy, \qquad y' = -cy + dxy - my^2 .
# $$
#
# For questions 8–10 it is
#
# $$
# N_1' = a_1N_1\left(1 - \frac{N_1 + \alpha_{12}N_2}{K_1}\right), \qquad
# N_2' = a_2N_2\left(1 - \frac{N_2 + \alpha_{21}N_1}{K_2}\right).
# $$

# %% nbgrader={"grade": false, "grade_id": "setup", "locked": true, "schema_version": 3, "solution": false, "task": false}
import matplotlib.pyplot as plt
import numpy as np
import sympy as sp

import predprey_lib as pp
from predprey_course import questions

q = questions("04_competition")
given = q.params

# %% [markdown] nbgrader={"grade": false, "grade_id": "killers-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 1. Predict: wasteful killers (1 point)
#
# Wolves and deer live at their coexistence equilibrium. Then the wolves take to killing more than they eat, so that $b$ doubles while $d$ stays the same. How does the new equilibrium compare with the old one? Decide from a sketch, and answer with a letter, in quotes.
#
# - **a.** There are fewer deer, and more wolves.
# - **b.** There are as many deer as before, and fewer wolves.
# - **c.** There are fewer deer, and fewer wolves.
# - **d.** It depends on the numbers: the wolves may die out.

# %% nbgrader={"grade": false, "grade_id": "killers", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
killers = "c"
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "killers-check", "locked": true, "points": 1, "schema_version": 3, "solution": false, "task": false}
q.check("killers", killers)
### BEGIN HIDDEN TESTS
assert q.passed("killers")
### END HIDDEN TESTS

# %%
# q.hint("killers")

# %% [markdown] nbgrader={"grade": false, "grade_id": "killers-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The wolves' nullcline, $y = (dx - c)/m$, has no $b$ in it, and stays where it is. The deer's nullcline, $y = (a/b)(1 - x/K)$, drops to half its height. So the crossing slides down the wolves' line, which leans to the right: both numbers fall. Fewer wolves quarrel less, and so they break even on fewer deer.
#
# The wolves cannot die out, since $dK > c$ still holds. As a check, let $b \to \infty$ in the lesson's formulas. The equilibrium tends to $(c/d, 0)$, the foot of the wolves' line.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "wrong_point-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 2. Find the error: an invasion that never fails (1 point)
#
# Some prey hardly feel crowding until they are near their capacity. A handout models that with a square:
#
# $$
# x' = ax\left(1 - \frac{x^2}{K^2}\right) - bxy, \qquad y' = -cy + dxy - my^2 .
# $$
#
# It says:
#
# > At $(K, 0)$ the Jacobian is $\begin{pmatrix} a + bc/m & 0 \\ -cd/m & c \end{pmatrix}$. Its eigenvalues $a + bc/m$ and $c$ are positive, so the prey alone are never stable.
#
# Work out what the author did. Then give the true eigenvalues at $(K, 0)$, as a list of formulas in the parameters.

# %% nbgrader={"grade": false, "grade_id": "wrong_point", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
x, y, a, b, c, d, K, m = sp.symbols("x y a b c d K m")
rates = sp.Matrix([a * x * (1 - x**2 / K**2) - b * x * y, -c * y + d * x * y - m * y**2])
wrong_point = list(rates.jacobian([x, y]).subs({x: K, y: 0}).eigenvals())
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "wrong_point-check", "locked": true, "points": 1, "schema_version": 3, "solution": false, "task": false}
q.check("wrong_point", wrong_point)
### BEGIN HIDDEN TESTS
assert q.passed("wrong_point")
### END HIDDEN TESTS

# %%
# q.hint("wrong_point")

# %% [markdown] nbgrader={"grade": false, "grade_id": "wrong_point-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Differentiate first, and substitute afterward:
#
# $$
# J = \begin{pmatrix} a - 3ax^2/K^2 - by & -bx \\ dy & dx - c - 2my \end{pmatrix},
# \qquad
# J(K, 0) = \begin{pmatrix} -2a & -bK \\ 0 & dK - c \end{pmatrix}.
# $$
#
# The eigenvalues are $-2a$ and $dK - c$, so the prey alone are stable when $dK < c$. The square makes the prey return to capacity twice as fast as logistic prey, and leaves the threshold alone.
#
# The handout's matrix is $J$ at another equilibrium, $(0, -c/m)$. Two things give it away. It holds $m$, though there are no predators to crowd each other. And it does not hold $K$, though the prey are supposed to number $K$.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "window-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 3. Find the error: the test turned around (2 points)
#
# In another model the prey are safer in a herd, so that a few extra prey speed up their own growth. The predators brake themselves with a strength $k > 0$. The Jacobian at coexistence is
#
# $$
# J = \begin{pmatrix} g & -u \\ v & -k \end{pmatrix}, \qquad \text{with } uv > g^2 .
# $$
#
# A handout writes $a_1$ and $a_2$ for the lesson's $A_1$ and $A_2$, and says:
#
# > The eigenvalues solve $\lambda^2 + a_1\lambda + a_2 = 0$, where $a_1 = -\operatorname{tr} J$ and $a_2 = \det J$. By Routh–Hurwitz, stability needs $a_1 < 0$ and $a_2 > 0$. So coexistence is stable for $0 < k < g$.
#
# Hold $g$, $u$ and $v$ fixed. For which $k$ is it really stable? Run the next cell for your numbers, and give the ends of the range as a pair of finite numbers `(low, high)`.

# %% nbgrader={"grade": false, "grade_id": "window-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("window")

# %% nbgrader={"grade": false, "grade_id": "window", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
k = sp.Symbol("k")
J = sp.Matrix([[given.g, -given.u], [given.v, -k]])
window = (sp.solve(J.trace(), k)[0], sp.solve(J.det(), k)[0])
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "window-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("window", window)
### BEGIN HIDDEN TESTS
assert q.passed("window")
### END HIDDEN TESTS

# %%
# q.hint("window")

# %% [markdown] nbgrader={"grade": false, "grade_id": "window-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The roots add up to $-a_1$. If both have negative real parts, then $a_1$ is *positive*. The handout gave the coefficient the sign that belongs to the trace. Here $a_1 = k - g$ and $a_2 = uv - gk$, and both are positive for
#
# $$
# g < k < \frac{uv}{g}.
# $$
#
# In the handout's range the trace is positive, so every one of its "stable" cases is unstable. The eigenvalues for a single $k$ would have shown that.
#
# Both ends have a meaning. With too weak a brake, the swings grow. With too strong a brake, the predators cannot multiply enough to catch up with a growing herd, and the point is a saddle.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "valleys-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 4. Compute: two valleys (2 points)
#
# The same kinds of wolves and deer live in two separate valleys, which differ only in the capacity $K$. The first has settled at $x_1$ units of deer and $y_1$ units of wolves, and the second at $x_2$ and $y_2$. You know none of the six parameters.
#
# Wolves are to be released in a third valley, which again differs only in $K$. Above what capacity will they persist there? Give one number.

# %% nbgrader={"grade": false, "grade_id": "valleys-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("valleys")

# %% nbgrader={"grade": false, "grade_id": "valleys", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
# d x - m y = c in both valleys. Divide by d, and the unknowns are c/d and m/d.
valleys, lean = np.linalg.solve([[1, given.y1], [1, given.y2]], [given.x1, given.x2])
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "valleys-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("valleys", valleys)
### BEGIN HIDDEN TESTS
assert q.passed("valleys")
### END HIDDEN TESTS

# %%
# q.hint("valleys")

# %% [markdown] nbgrader={"grade": false, "grade_id": "valleys-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The wolves' nullcline, $x = c/d + (m/d)\,y$, has no $K$ in it. So it is the same line in both valleys, and both equilibria lie on it. Wolves persist when $K > c/d$, and $c/d$ is the foot of that line:
#
# $$
# \frac{c}{d} = x_1 - y_1\,\frac{x_2 - x_1}{y_2 - y_1}.
# $$
#
# To check it, start from the second valley instead, and you must get the same foot. The threshold is lower than the number of deer in either valley, because a few newcomers have no rivals, and need less food than crowded residents do.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "boxes-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 5. In words: where to hang the nest boxes (3 points)
#
# Owls fight over nest holes, and a charity can hang nest boxes to ease the fighting. In the north wood, owls and voles have been steady for years. In the south wood the voles are at their capacity, and the last few owls grow fewer every year. The charity writes: "The south wood needs the boxes most."
#
# Use the model to reply, in four to six sentences. Say what boxes would do to both species in the north wood, and what they would do for the owls in the south wood. Then say what you would try there, and which parameter it changes.

# %% [markdown] nbgrader={"grade": true, "grade_id": "boxes-text", "locked": false, "points": 3, "schema_version": 3, "solution": true, "task": false}
# **Model answer.** Boxes ease the fighting, so they lower $m$. In the north wood that makes the owls' nullcline stand up straighter, and the wood will settle with more owls and fewer voles. In the south wood the owls are too few to crowd each other, so each one's growth rate is about $dK - c$, and their decline tells us that this is negative. There is no $m$ in it, so even boxes that ended all fighting would not save them. They need more food or fewer deaths: let rough grass grow for the voles, which raises $K$, or slow the traffic that kills owls, which lowers $c$. Boxes will help there only once $dK > c$.

# %%
# q.hint("boxes")
# q.rubric("boxes")

# %% nbgrader={"grade": false, "grade_id": "boxes", "locked": false, "schema_version": 3, "solution": true, "task": false}
# The points that you earn by the rubric:
### BEGIN SOLUTION
q.rubric("boxes")
boxes = 3
### END SOLUTION

# %% nbgrader={"grade": false, "grade_id": "boxes-check", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.check("boxes", boxes)

# %% [markdown] nbgrader={"grade": false, "grade_id": "dulac-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 6. Derive: rivals that spoil the hunt (2 points)
#
# Suppose that rivals do not kill each other, but get in each other's way while hunting. We drop $-my^2$, and divide the meetings by $1 + sy$, where $s$ measures the interference:
#
# $$
# x' = f = ax\left(1 - \frac{x}{K}\right) - \frac{bxy}{1 + sy}, \qquad y' = g = -cy + \frac{dxy}{1 + sy} .
# $$
#
# Could this model have a cycle? Try Dulac's criterion with $B = 1/(xy)$. Give $\dfrac{\partial (Bf)}{\partial x} + \dfrac{\partial (Bg)}{\partial y}$ as one formula in $x$, $y$ and the parameters.

# %% nbgrader={"grade": false, "grade_id": "dulac", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
x, y, a, b, c, d, K, s = sp.symbols("x y a b c d K s")
f = a * x * (1 - x / K) - b * x * y / (1 + s * y)
g = -c * y + d * x * y / (1 + s * y)
dulac = (f / (x * y)).diff(x) + (g / (x * y)).diff(y)
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "dulac-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("dulac", dulac)
### BEGIN HIDDEN TESTS
assert q.passed("dulac")
### END HIDDEN TESTS

# %%
# q.hint("dulac")

# %% [markdown] nbgrader={"grade": false, "grade_id": "dulac-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Cancel before you differentiate:
#
# $$
# Bf = \frac{a}{y}\left(1 - \frac{x}{K}\right) - \frac{b}{1 + sy}, \qquad Bg = -\frac{c}{x} + \frac{d}{1 + sy}.
# $$
#
# Only the first term of $Bf$ holds $x$, and only the second term of $Bg$ holds $y$. So
#
# $$
# \frac{\partial (Bf)}{\partial x} + \frac{\partial (Bg)}{\partial y} = -\frac{a}{Ky} - \frac{ds}{(1 + sy)^2}.
# $$
#
# This is negative throughout $x > 0$, $y > 0$, a region with no holes, so there is no cycle. Interference is one more brake of the predators on themselves. As a check, $s = 0$ gives the lesson's result for $m = 0$.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "mutualism-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 7. A new model: partners (3 points)
#
# Change one sign, and enemies become partners. Let $x$ be plants, and $y$ the bees that feed on them and pollinate them. Now a meeting helps both, which is called **mutualism**:
#
# $$
# x' = ax\left(1 - \frac{x}{K}\right) + bxy, \qquad y' = -cy + dxy - my^2 .
# $$
#
# Suppose that $dK > c$, so that a few bees can invade. There is a stable equilibrium with both species present only if the bees' crowding $m$ exceeds a threshold. Find that threshold, as a formula in the other parameters.
#
# Then ask yourself what happens below it.

# %% nbgrader={"grade": false, "grade_id": "mutualism", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
a, b, c, d, K, m = sp.symbols("a b c d K m")
plants_slope, bees_slope = a / (b * K), d / m  # of the two slanted nullclines
mutualism = sp.solve(bees_slope - plants_slope, m)[0]

# A picture for a = K = d = 1 and b = c = 0.5, where the threshold is 0.5.
fig, axes = plt.subplots(1, 2, figsize=(9, 4), sharey=True, layout="constrained")
plants = np.array([0, 4])
for ax, crowding in zip(axes, [1, 0.4]):
    ax.plot(plants, 2 * (plants - 1), label="x′ = 0", **pp.PREY)
    ax.plot(plants, (plants - 0.5) / crowding, label="y′ = 0", **pp.PREDATOR)
    ax.set(xlabel="plants x", ylabel="bees y", xlim=(0, 4), ylim=(0, 5), title=f"m = {crowding}")
    ax.legend(loc="upper left")
plt.show()
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "mutualism-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("mutualism", mutualism)
### BEGIN HIDDEN TESTS
assert q.passed("mutualism")
### END HIDDEN TESTS

# %%
# q.hint("mutualism")

# %% [markdown] nbgrader={"grade": false, "grade_id": "mutualism-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Both slanted nullclines now rise. The plants' starts from $(K, 0)$ with the slope $a/(bK)$. The bees' starts farther left, from $(c/d, 0)$, with the slope $d/m$. They cross above the axis only if the bees' line is the flatter one, as on the left of the picture, and that means
#
# $$
# m > \frac{bdK}{a}.
# $$
#
# The algebra agrees: $y^* = a\,(dK - c)/(ma - bdK)$, which is the lesson's formula with $-b$ for $b$. At the crossing,
#
# $$
# J = \begin{pmatrix} -ax^*/K & bx^* \\ dy^* & -my^* \end{pmatrix}, \qquad
# A_1 = \frac{ax^*}{K} + my^*, \qquad A_2 = \left(\frac{am}{K} - bd\right)x^*y^* .
# $$
#
# So the same condition makes it stable. Below the threshold the lines spread apart, as on the right. Between them both species increase, and each drives the other up without limit. That is a fault of the model. A real plant gains nothing from more bees once all its flowers are pollinated.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "jars-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 8. Interpret: two kinds of jar (1 point)
#
# *This question and the next two need part 2.*
#
# Two species of beetle compete in many identical jars of flour. In every jar, one species dies out. Species 1 wins wherever it starts far enough ahead, and so does species 2. If the competition model holds, which of these **must** be true? Answer with a letter, in quotes.
#
# - **a.** Both $\alpha_{12}$ and $\alpha_{21}$ are greater than 1.
# - **b.** The product $\alpha_{12}\alpha_{21}$ is greater than 1.
# - **c.** The growth rates $a_1$ and $a_2$ are equal, or nearly so.
# - **d.** The capacities $K_1$ and $K_2$ are equal, or nearly so.

# %% nbgrader={"grade": false, "grade_id": "jars", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
jars = "b"
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "jars-check", "locked": true, "points": 1, "schema_version": 3, "solution": false, "task": false}
q.check("jars", jars)
### BEGIN HIDDEN TESTS
assert q.passed("jars")
### END HIDDEN TESTS

# %%
# q.hint("jars")

# %% [markdown] nbgrader={"grade": false, "grade_id": "jars-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The start picks the winner when neither species can invade the other: $\alpha_{12} > K_1/K_2$ and $\alpha_{21} > K_2/K_1$. Multiply the two, and the capacities cancel, which leaves $\alpha_{12}\alpha_{21} > 1$.
#
# One example refutes the other three. Take $K_1 = 10$, $K_2 = 1$, $\alpha_{12} = 20$ and $\alpha_{21} = 0.2$, with any growth rates. These are just the lesson's fierce rivals, with species 1 counted in units that are ten times smaller. A single $\alpha$ depends on the units, so comparing it with 1 means nothing until you know them.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "arrival-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 9. Write a function: after the newcomers arrive (3 points)
#
# Species 1 has a pond to itself, and is at its capacity. Then a very small number of species 2 arrive. Write a function that returns the pair `(N1, N2)` at which the pond settles.
#
# Arithmetic is all that you need. It must work in all four cases of the lesson. You may ignore exact ties.


# %% nbgrader={"grade": false, "grade_id": "arrival", "locked": false, "schema_version": 3, "solution": true, "task": false}
def arrival(K1, K2, alpha12, alpha21):
    ### BEGIN SOLUTION
    if K2 - alpha21 * K1 < 0:  # the residents leave no room for species 2
        return (K1, 0)
    if K1 - alpha12 * K2 < 0:  # species 2 at its capacity leaves no room for species 1
        return (0, K2)
    return tuple(np.linalg.solve([[1, alpha12], [alpha21, 1]], [K1, K2]))
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "arrival-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("arrival", arrival)
### BEGIN HIDDEN TESTS
assert q.passed("arrival")
### END HIDDEN TESTS

# %%
# q.hint("arrival")

# %% [markdown] nbgrader={"grade": false, "grade_id": "arrival-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The order of the questions matters. First, can the newcomers grow? If $\alpha_{21} > K_2/K_1$ they cannot, and the pond returns to $(K_1, 0)$. That covers two of the four cases. In one of them species 2 could have held the pond, had it come first, but a very small number of newcomers is on the residents' side of the separatrix.
#
# If they can grow, ask whether species 1 could recover from being rare. If $\alpha_{12} > K_1/K_2$ it could not, and the pond ends at $(0, K_2)$. Otherwise the two coexist where their lines cross:
#
# $$
# N_1 = \frac{K_1 - \alpha_{12}K_2}{1 - \alpha_{12}\alpha_{21}}, \qquad
# N_2 = \frac{K_2 - \alpha_{21}K_1}{1 - \alpha_{12}\alpha_{21}}.
# $$
#
# It is not enough to see whether this crossing is positive, for it is positive when it is a saddle too. To test your function, simulate one pond of each kind from $(K_1, 0.001)$.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "head_start-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 10. Derive and compute: how many does it take to win? (3 points)
#
# Neither of two species can invade the other. Their growth rates are equal, $a_1 = a_2$, but their capacities and their $\alpha$'s are not. A tube starts with $N_1 = n$. Above what starting value of $N_2$ does species 2 win?
#
# The lesson found its separatrix by computer. This one you can find exactly, by asking when the ratio $N_2/N_1$ rises. Give one number, and do not round it to whole animals.

# %% nbgrader={"grade": false, "grade_id": "head_start-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("head_start")

# %% nbgrader={"grade": false, "grade_id": "head_start", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
lines = [[1, given.alpha12], [given.alpha21, 1]]
saddle = np.linalg.solve(lines, [given.K1, given.K2])
head_start = given.n * saddle[1] / saddle[0]  # on the line from the origin through the saddle
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "head_start-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("head_start", head_start)
### BEGIN HIDDEN TESTS
assert q.passed("head_start")
### END HIDDEN TESTS

# %%
# q.hint("head_start")

# %% [markdown] nbgrader={"grade": false, "grade_id": "head_start-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Write $a$ for both growth rates. The ratio changes as
#
# $$
# \left(\ln\frac{N_2}{N_1}\right)' = \frac{N_2'}{N_2} - \frac{N_1'}{N_1}
# = \frac{a}{K_1K_2}\Bigl((\alpha_{12}K_2 - K_1)\,N_2 - (\alpha_{21}K_1 - K_2)\,N_1\Bigr).
# $$
#
# Both inner brackets are positive, because neither species can invade. So there is one ratio that never changes. A larger ratio rises and a smaller one falls, so each moves ever farther from it. The separatrix is therefore a straight line through the origin, and species 2 wins if it starts above
#
# $$
# N_2 = n\,\frac{\alpha_{21}K_1 - K_2}{\alpha_{12}K_2 - K_1}.
# $$
#
# Two checks: the line passes through the saddle, as a separatrix must, and for evenly matched species it is the diagonal. With unequal growth rates the constant terms would not cancel, which is why the lesson's second separatrix was bent.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "closing", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## How far have you come?
#
# Run the cell below at any time. When you have done what you can, read the [worked solutions](../solutions/04_competition.ipynb).

# %% nbgrader={"grade": false, "grade_id": "summary", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.summary()
