# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] nbgrader={"grade": false, "grade_id": "introduction", "locked": true, "schema_version": 3, "solution": false, "task": false}
# # Solutions for the primer on linear systems
#
# These go with [the primer](../notebooks/primer_linear_systems.ipynb). **7 questions, 17 points, about 95 minutes.** They get harder as they go, and each stands by itself.
#
# Work on paper first. Put your answer in place of the three dots, run that cell, and then run the check below it, as often as you like.
#
# - Type a **formula** in quotes, with every `*`, as in `"2*a*x^2/(1 + x)"`, or build it in SymPy. Any equivalent form will do.
# - Give a **number** to three significant digits or more, or let Python work it out. Your own numbers are in `given`, as in `given.j11`.
# - For a **hint**, remove the `#` in front of `q.hint`, and run the cell. Each run gives one more.
#
# As in the primer, $\mathbf{z} = (u, v)$, and a linear system is $\mathbf{z}' = J\mathbf{z}$ with
#
# $$
# J = \begin{pmatrix} j_{11} & j_{12} \\ j_{21} & j_{22} \end{pmatrix} .
# $$

# %% nbgrader={"grade": false, "grade_id": "setup", "locked": true, "schema_version": 3, "solution": false, "task": false}
import matplotlib.pyplot as plt
import numpy as np
import sympy as sp

import predprey_lib as pp
from predprey_course import questions

q = questions("primer_linear_systems")
given = q.params

# %% [markdown] nbgrader={"grade": false, "grade_id": "signs-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 1. Predict: signs without sizes (1 point)
#
# An ecologist knows the signs of a Jacobian at an equilibrium, but none of the sizes. Each species crowds itself, the predators hurt the prey, and the prey help the predators:
#
# $$
# J = \begin{pmatrix} - & - \\ + & - \end{pmatrix}, \quad \text{with no entry zero.}
# $$
#
# What can she conclude about the equilibrium? Answer with one letter, in quotes.
#
# - **a.** It is a stable spiral, whatever the sizes are.
# - **b.** It is stable, but it may be a node or a spiral.
# - **c.** It is a saddle if $j_{12}$ and $j_{21}$ are large enough in size.
# - **d.** It is an unstable spiral if $j_{12}$ and $j_{21}$ are large enough in size.

# %% nbgrader={"grade": false, "grade_id": "signs", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
signs = "b"
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "signs-check", "locked": true, "points": 1, "schema_version": 3, "solution": false, "task": false}
q.check("signs", signs)
### BEGIN HIDDEN TESTS
assert q.passed("signs")
### END HIDDEN TESTS

# %%
# q.hint("signs")

# %% [markdown] nbgrader={"grade": false, "grade_id": "signs-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The trace is a sum of two negative numbers. In $\det J = j_{11}j_{22} - j_{12}j_{21}$ the first product is positive and the second negative, so the determinant is positive. That is the stable quarter, whatever the sizes.
#
# The kind depends on $(\operatorname{tr} J)^2 - 4\det J = (j_{11} - j_{22})^2 + 4j_{12}j_{21}$, which can have either sign. Strong links between the species make a spiral. Weak links, with unequal crowding, make a node.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "reaction-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 2. Find the error: dropping too much (2 points)
#
# The **Brusselator** is a model of a chemical reaction, with concentrations $x$ and $y$ and positive parameters $A$ and $B$:
#
# $$
# x' = A - (B + 1)\,x + x^2 y, \qquad y' = Bx - x^2 y .
# $$
#
# Its equilibrium is $(A,\; B/A)$. A handout says:
#
# > To linearize, drop the constant $A$ and the nonlinear term $x^2y$. That leaves $J = \begin{pmatrix} -(B + 1) & 0 \\ B & 0 \end{pmatrix}$. One eigenvalue is zero, so linearization can never decide this model.
#
# Give the true Jacobian at the equilibrium, with formulas in $A$ and $B$. Write it as a list of its rows: `[["...", "..."], ["...", "..."]]`.

# %% nbgrader={"grade": false, "grade_id": "reaction", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
A, B, u, v = sp.symbols("A B u v")
x, y = A + u, B / A + v
rates = [sp.expand(rate) for rate in (A - (B + 1) * x + x**2 * y, B * x - x**2 * y)]
reaction = [[rate.coeff(u).subs(v, 0), rate.coeff(v).subs(u, 0)] for rate in rates]
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "reaction-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("reaction", reaction)
### BEGIN HIDDEN TESTS
assert q.passed("reaction")
### END HIDDEN TESTS

# %%
# q.hint("reaction")

# %% [markdown] nbgrader={"grade": false, "grade_id": "reaction-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** It is the *displacements* that are small, and not $x$ and $y$. With $x = A + u$ and $y = B/A + v$,
#
# $$
# x^2 y = AB + 2B\,u + A^2 v + \text{terms like } u^2,\ uv .
# $$
#
# So the nonlinear term has a linear part, which the handout threw away. Keeping it, or taking the partial derivatives, gives
#
# $$
# J = \begin{pmatrix} B - 1 & A^2 \\ -B & -A^2 \end{pmatrix}.
# $$
#
# To check, add the equations: $(x + y)' = A - x$, so the rows must add up to $(-1, 0)$. The determinant is $A^2$, which is never zero, and the trace is $B - 1 - A^2$. So linearization decides nearly always: the equilibrium is stable for $B < 1 + A^2$, and unstable for $B > 1 + A^2$.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "rivals-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 3. Compute: the one way back (2 points)
#
# Two rival species hurt each other so much that their balance is a saddle. Their displacements obey $\mathbf{z}' = J\mathbf{z}$, with the entries below. A flood has just raised the first species by $u_0$. You can change the second species once, right now.
#
# For which displacement $v_0$ does the orbit from $(u_0, v_0)$ tend to the origin? Run the next cell for your numbers, work on paper, and answer with one number.

# %% nbgrader={"grade": false, "grade_id": "rivals-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("rivals")

# %% nbgrader={"grade": false, "grade_id": "rivals", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
J = np.array([[given.j11, given.j12], [given.j21, given.j22]])
values, vectors = np.linalg.eig(J)
incoming = vectors[:, np.argmin(values)]  # the eigenvectors are the columns
rivals = given.u0 * incoming[1] / incoming[0]

from scipy.linalg import expm  # expm(J*t) @ start solves z' = Jz

times = np.linspace(0, 2.5 / values.max(), 200)
fig, ax = plt.subplots(figsize=(6, 4), layout="constrained")
for share, style, label in [
    (1.05, "--", "5% more"),
    (1, "-", "exactly v₀"),
    (0.95, ":", "5% less"),
]:
    u, v = np.transpose([expm(J * t) @ (given.u0, share * rivals) for t in times])
    ax.plot(u, v, style, color="black", marker=".", markevery=[0], label=label)
ax.plot(0, 0, "X", color="black", markerfacecolor="white", markersize=10, label="saddle")
ax.set(xlabel="displacement u", ylabel="displacement v")
ax.legend()
plt.show()
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "rivals-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("rivals", rivals)
### BEGIN HIDDEN TESTS
assert q.passed("rivals")
### END HIDDEN TESTS

# %%
# q.hint("rivals")

# %% [markdown] nbgrader={"grade": false, "grade_id": "rivals-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Every solution is $c_1e^{\lambda_1 t}\boldsymbol{\xi}_1 + c_2e^{\lambda_2 t}\boldsymbol{\xi}_2$, and a saddle has one positive eigenvalue. Its term must be missing altogether, so the start must lie on the eigenvector of the negative one,
#
# $$
# \lambda = \frac{\operatorname{tr} J - \sqrt{(\operatorname{tr} J)^2 - 4\det J}}{2} .
# $$
#
# The first row of $J\boldsymbol{\xi} = \lambda\boldsymbol{\xi}$ says that $j_{11}u_0 + j_{12}v_0 = \lambda u_0$, so
#
# $$
# v_0 = \frac{\lambda - j_{11}}{j_{12}}\,u_0 .
# $$
#
# Use the second row as a check. The answer is positive: to undo a surplus of one rival you *add* some of the other, and each wears the other down. The picture above shows what a miss of 5% does.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "spring-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 4. A new model: a damped spring (3 points)
#
# A mass $m$ hangs on a spring of stiffness $k$, and friction of strength $\gamma$ slows it. With time in seconds, its displacement $u$ obeys
#
# $$
# m u'' = -k u - \gamma u' .
# $$
#
# Call the velocity $v = u'$, and write this as a system $\mathbf{z}' = J\mathbf{z}$. For your numbers the mass swings to and fro as it comes to rest.
#
# 1. What is the *period*, the time from one maximum of $u$ to the next?
# 2. Keep $m$ and $k$, and raise the friction. At what *critical* value of $\gamma$ does the swinging stop?
#
# Answer with the pair of numbers `(period, critical)`.

# %% nbgrader={"grade": false, "grade_id": "spring-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("spring")

# %% nbgrader={"grade": false, "grade_id": "spring", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
J = np.array([[0, 1], [-given.k / given.m, -given.gamma / given.m]])
omega = np.linalg.eigvals(J).imag.max()
spring = (2 * np.pi / omega, given.m * np.sqrt(4 * np.linalg.det(J)))
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "spring-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("spring", spring)
### BEGIN HIDDEN TESTS
assert q.passed("spring")
### END HIDDEN TESTS

# %%
# q.hint("spring")

# %% [markdown] nbgrader={"grade": false, "grade_id": "spring-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The system is $u' = v$ and $v' = -(k/m)\,u - (\gamma/m)\,v$. Its trace is $-\gamma/m$ and its determinant $k/m$, so the eigenvalues are
#
# $$
# -\frac{\gamma}{2m} \pm i\omega, \qquad \omega = \frac{\sqrt{4mk - \gamma^2}}{2m} .
# $$
#
# The period is one turn of the spiral, $2\pi/\omega$. With $\gamma = 0$ it becomes the familiar $2\pi\sqrt{m/k}$, which is a good check.
#
# Raising $\gamma$ moves the system to the left in the trace–determinant plane, at a fixed height. It meets the parabola at $\gamma = 2\sqrt{mk}$. The period grows without bound on the way there, and beyond it the origin is a node. Engineers call this *critical damping*.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "drug-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 5. Derive: a pill in two compartments (3 points)
#
# A patient swallows a dose $D$ of a drug. Let $u$ be the amount in the gut, and $v$ the amount in the blood. The drug passes from the gut to the blood, and the kidneys clear it from there:
#
# $$
# u' = -k_1 u, \qquad v' = k_1 u - k_2 v, \qquad u(0) = D, \quad v(0) = 0 .
# $$
#
# Use eigenvalues and eigenvectors to find $v(t)$. Give one formula in `t`, with `exp(...)` for an exponential. Write your numbers by name, as `D`, `k1` and `k2`, or by value, to three significant digits or more.

# %% nbgrader={"grade": false, "grade_id": "drug-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("drug")

# %% nbgrader={"grade": false, "grade_id": "drug", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
t = sp.Symbol("t")
D, k1, k2 = sp.symbols("D k1 k2")
fast, slow = sp.Matrix([k2 - k1, k1]), sp.Matrix([0, 1])  # the eigenvectors of -k1 and -k2
c1, c2 = sp.Matrix.hstack(fast, slow).solve(sp.Matrix([D, 0]))
drug = (c1 * sp.exp(-k1 * t) * fast + c2 * sp.exp(-k2 * t) * slow)[1]
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "drug-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("drug", drug)
### BEGIN HIDDEN TESTS
assert q.passed("drug")
### END HIDDEN TESTS

# %%
# q.hint("drug")

# %% [markdown] nbgrader={"grade": false, "grade_id": "drug-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The matrix $J = \begin{pmatrix} -k_1 & 0 \\ k_1 & -k_2 \end{pmatrix}$ is triangular, so its eigenvalues are on the diagonal. For $-k_1$ an eigenvector is $\boldsymbol{\xi}_1 = (k_2 - k_1,\; k_1)$. For $-k_2$ it is $\boldsymbol{\xi}_2 = (0, 1)$: drug in the blood alone just drains away.
#
# The start $(D, 0)$ needs $c_1 = D/(k_2 - k_1)$ for its first entry, and $c_2 = -k_1c_1$ for its second. So
#
# $$
# v(t) = \frac{D k_1}{k_1 - k_2}\left(e^{-k_2 t} - e^{-k_1 t}\right).
# $$
#
# Check that $v(0) = 0$ and $v'(0) = k_1 D$, as the equations demand. The origin is a stable node, and yet $v$ rises before it falls. Late on only the slow term is left, and with your numbers that is the one which the kidneys set.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "verdict-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 6. Write a function: what does the Jacobian prove? (3 points)
#
# You are handed the Jacobian of a smooth *nonlinear* model at an equilibrium, and nothing else about the model. Write a function that returns
#
# - `"stable"` if the primer's theorems prove that the equilibrium is stable;
# - `"unstable"` if they prove that it is unstable;
# - `"undecided"` if they prove neither.
#
# The trace and the determinant are enough, and a routine for eigenvalues may turn a zero into a rounding error. Take care where either is zero. The check uses entries for which the arithmetic is exact, so you can compare with zero directly.


# %% nbgrader={"grade": false, "grade_id": "verdict", "locked": false, "schema_version": 3, "solution": true, "task": false}
def verdict(j11, j12, j21, j22):
    ### BEGIN SOLUTION
    trace, det = j11 + j22, j11 * j22 - j12 * j21
    if trace < 0 and det > 0:
        return "stable"
    if trace <= 0 and det >= 0:  # the edge of the stable quarter
        return "undecided"
    return "unstable"
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "verdict-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("verdict", verdict)
### BEGIN HIDDEN TESTS
assert q.passed("verdict")
### END HIDDEN TESTS

# %%
# q.hint("verdict")

# %% [markdown] nbgrader={"grade": false, "grade_id": "verdict-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The eigenvalues add up to the trace and multiply to the determinant. That gives nine cases:
#
# | | $\operatorname{tr} J < 0$ | $\operatorname{tr} J = 0$ | $\operatorname{tr} J > 0$ |
# |---|---|---|---|
# | $\det J > 0$ | both real parts negative: **stable** | $\pm i\omega$: **undecided** | both real parts positive: **unstable** |
# | $\det J = 0$ | zero and negative: **undecided** | both zero: **undecided** | zero and positive: **unstable** |
# | $\det J < 0$ | a saddle: **unstable** | a saddle: **unstable** | a saddle: **unstable** |
#
# Two cases are easy to miss. A zero trace does not always mean a linear center, since a saddle's eigenvalues can cancel too. And a zero eigenvalue does not always leave us in the dark: if the other is positive, the primer's last theorem says unstable.
#
# To see that "zero and negative" really is open, compare $u' = -u^3,\ v' = -v$ with $u' = u^3,\ v' = -v$. They share a Jacobian at the origin, and only the first is stable.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "forever-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 7. In words: does it swing forever? (3 points)
#
# A mass on a spring moves through a fluid whose drag grows as the cube of the velocity. With displacement $u$ and velocity $v$,
#
# $$
# u' = v, \qquad v' = -u - v^3 .
# $$
#
# A classmate writes:
#
# > The Jacobian at the origin has eigenvalues $\pm i$, so small swings repeat forever. To be sure, I simulated ten turns from $(0.01, 0)$ with an accurate solver, and the plot shows a single circle.
#
# Reply in four to six sentences. Say what the eigenvalues show, settle by a short calculation whether the swings repeat, and explain why the plot looks as it does.

# %% [markdown] nbgrader={"grade": true, "grade_id": "forever-text", "locked": false, "points": 3, "schema_version": 3, "solution": true, "task": false}
# **Model answer.** Your eigenvalues are right, but their real part is zero, so the origin is not hyperbolic and the theorem says nothing. The term that you dropped decides. With $r^2 = u^2 + v^2$, we get $rr' = uv + v\,(-u - v^3) = -v^4$. So $r$ never rises, and it falls whenever the mass is moving: each swing is smaller than the last, and no orbit around the origin closes. Your plot hides this because at a size of 0.01 the drag is about $10^{-6}$, ten thousand times weaker than the spring. Ten turns shrink the circle by only about a quarter of one percent, which is less than the width of the line, so start from $(1, 0)$ and you will see it wind in.

# %%
# q.hint("forever")
# q.rubric("forever")

# %% nbgrader={"grade": false, "grade_id": "forever", "locked": false, "schema_version": 3, "solution": true, "task": false}
# The points that you earn by the rubric:
### BEGIN SOLUTION
q.rubric("forever")
forever = 3
### END SOLUTION

# %% nbgrader={"grade": false, "grade_id": "forever-check", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.check("forever", forever)

# %% [markdown] nbgrader={"grade": false, "grade_id": "closing", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## How far have you come?
#
# Run the cell below at any time. When you have done what you can, read the [worked solutions](../solutions/primer_linear_systems.ipynb).

# %% nbgrader={"grade": false, "grade_id": "summary", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.summary()
