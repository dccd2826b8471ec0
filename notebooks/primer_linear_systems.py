# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Primer on linear systems: will the balance return?
#
# Two populations have held steady for years. Then one hard winter knocks them a little off their balance. Will they creep back, swing back, or drift ever farther away? However tangled their equations are, four numbers nearly always give the answer. This primer shows how, and when they don't.
#
# After this lesson you can:
#
# - solve $\mathbf{z}' = J\mathbf{z}$ with eigenvalues and eigenvectors;
# - recognize a node, a saddle, a spiral and a center, and their symbols in an explorer;
# - classify an equilibrium from a trace and a determinant;
# - linearize a model at an equilibrium;
# - say when linearization decides, and show by example that sometimes it cannot.
#
# **Time:** about 85 minutes. You need [lesson 0](00_one_species.ipynb), partial derivatives, and the eigenvalues of a 2×2 matrix. Choose **Edit ▸ Clear Outputs of All Cells** before you begin.

# %%
import matplotlib.pyplot as plt
import numpy as np
import sympy as sp

import predprey_lib as pp

# %% [markdown]
# ## Small departures from a balance
#
# Let $u$ and $v$ be the **displacements** of the two populations from their equilibrium. They can be negative: $u = -1$ means one unit fewer than usual. We make three assumptions, and will see later why they suit small displacements.
#
# 1. **At the balance, nothing changes.** So the rates have no constant term.
# 2. **Effects are proportional to their causes, and add up.** So each rate is a multiple of $u$ plus a multiple of $v$.
# 3. **The environment is constant.** So the four multipliers are constants.
#
# $$
# \begin{aligned} u' &= j_{11}u + j_{12}v \\ v' &= j_{21}u + j_{22}v \end{aligned}
# \qquad\text{or}\qquad
# \mathbf{z}' = J\mathbf{z}, \quad
# \mathbf{z} = \begin{pmatrix} u \\ v \end{pmatrix}, \quad
# J = \begin{pmatrix} j_{11} & j_{12} \\ j_{21} & j_{22} \end{pmatrix}.
# $$
#
# | Entry | Meaning | Unit |
# |---|---|---|
# | $j_{11}$, $j_{22}$ | effect of each species' surplus on itself | per year |
# | $j_{12}$ | effect of the second species on the first | per year, times units of $u$ per unit of $v$ |
# | $j_{21}$ | effect of the first species on the second | per year, times units of $v$ per unit of $u$ |
#
# This is a **linear system**. The function below makes one from any matrix. It says `nonnegative=False` because displacements, unlike populations, may go below zero.


# %%
def linear(J):
    (j11, j12), (j21, j22) = J
    entries = {"j11": j11, "j12": j12, "j21": j21, "j22": j22}
    return pp.Flow("u' = j11*u + j12*v", "v' = j21*u + j22*v", params=entries, nonnegative=False)


linear([[-2, 1], [1, -2]])

# %% [markdown]
# ## Real eigenvalues: nodes and saddles
#
# With one variable, $u' = \lambda u$ has the solution $u_0 e^{\lambda t}$. So try an exponential here too, along some fixed direction $\boldsymbol{\xi}$. Putting $\mathbf{z} = e^{\lambda t}\boldsymbol{\xi}$ into $\mathbf{z}' = J\mathbf{z}$ and canceling the exponential leaves
#
# $$
# J\boldsymbol{\xi} = \lambda\boldsymbol{\xi} .
# $$
#
# The guess works exactly when $\boldsymbol{\xi}$ is an **eigenvector** of $J$ and $\lambda$ is its **eigenvalue**, a root of $\det(J - \lambda I) = 0$. A real eigenvector marks a straight line through the origin. An orbit that starts on it stays on it, and moves in if $\lambda < 0$, or out if $\lambda > 0$.
#
# Multiples and sums of solutions are solutions too. When the two eigenvalues differ, their eigenvectors point in different directions and can be combined into any start. So every solution has the form
#
# $$
# \mathbf{z}(t) = c_1 e^{\lambda_1 t}\boldsymbol{\xi}_1 + c_2 e^{\lambda_2 t}\boldsymbol{\xi}_2 ,
# $$
#
# where the start fixes $c_1$ and $c_2$.
#
# **On paper.** Find the eigenvalues and eigenvectors of $J = \begin{pmatrix} -2 & 1 \\ 1 & -2 \end{pmatrix}$, and the solution that starts at $(2, 0)$. From which direction does it approach the origin?
#
# <details><summary>Answer</summary>
#
# $(\lambda + 2)^2 - 1 = 0$ gives $\lambda_1 = -1$ with $\boldsymbol{\xi}_1 = (1, 1)$, and $\lambda_2 = -3$ with $\boldsymbol{\xi}_2 = (1, -1)$. The start is $\boldsymbol{\xi}_1 + \boldsymbol{\xi}_2$, so
#
# $$
# u = e^{-t} + e^{-3t}, \qquad v = e^{-t} - e^{-3t} .
# $$
#
# The term $e^{-3t}$ dies first, so the orbit comes in along the *slow* direction, $(1, 1)$.
#
# </details>

# %%
J = sp.Matrix([[-2, 1], [1, -2]])
t = sp.Symbol("t")
z = sp.exp(-t) * sp.Matrix([1, 1]) + sp.exp(-3 * t) * sp.Matrix([1, -1])
print("Eigenvalues:", sorted(J.eigenvals()))
print("Start:", list(z.subs(t, 0)))
print("z' - Jz:", list(sp.simplify(z.diff(t) - J * z)))

# %%
window = {"xlim": (-3, 3), "ylim": (-3, 3)}  # **window passes both to a function
starts = [(2, 0), (-2, 0), (0, 2), (0, -2), (2.8, -1.8), (-2.8, 1.8), (1.8, -2.8), (-1.8, 2.8)]
ax = pp.phase_plane(linear([[-2, 1], [1, -2]]), starts, layers=["equilibria"], until=6, **window)
ax.axline((0, 0), (1, 1), color="gray", linestyle="--", zorder=0)
ax.axline((0, 0), (1, -1), color="gray", linestyle=":", zorder=0)
plt.show()

# %% [markdown]
# **Figure 1.** A **stable node**. The orbits first move nearly parallel to the fast eigenvector (dotted), and then creep in along the slow one (dashed).
#
# With two positive eigenvalues the motion is reversed, and we have an **unstable node**. With one of each sign, we have a **saddle**.
#
# **Predict.** The matrix $\begin{pmatrix} -1 & 2 \\ 2 & -1 \end{pmatrix}$ has the same eigenvectors as before, but now $(1, 1)$ has the eigenvalue $+1$, while $(1, -1)$ keeps $-3$. The orbit from $(2, -2)$ runs straight to the origin. Where do its neighbors from $(2, -1.9)$ and $(2, -2.1)$ end up? Type each start, and press **Add orbit**.

# %%
pp.explore(
    linear([[-1, 2], [2, -1]]),
    sliders={},
    starts=[(2, -2)],
    layers=["arrows", "equilibria"],
    until=6,
    **window,
)

# %% [markdown]
# **Explorer 1.** A saddle draws orbits in along one line, and sends them out along another. When you have tried both starts, drag one around the saddle. Then, under **More**, tick **separatrices**: these are the orbits that run exactly into the saddle and out of it. Where have you met those two lines?
#
# <details><summary>Answer</summary>
#
# Both come close to the origin, linger, and leave in opposite directions: the first to the upper right, the second to the lower left. The first start is $0.05\,(1, 1) + 1.95\,(1, -1)$, and its small part $0.05\,e^{t}$ wins in the end. For the second, that part is $-0.05\,e^{t}$.
#
# The separatrices lie along the eigenvectors: in along $(1, -1)$, whose eigenvalue is negative, and out along $(1, 1)$. Only starts exactly on the incoming line approach the origin for good, so **a saddle is unstable**.
#
# </details>
#
# ## Complex eigenvalues: spirals and centers
#
# If the eigenvalues are a complex pair $\alpha \pm i\omega$, with $\omega > 0$, no real direction is left in place, and the orbits turn. The plainest example is
#
# $$
# u' = \alpha u - \omega v, \qquad v' = \omega u + \alpha v .
# $$
#
# **On paper.** Check that its eigenvalues are $\alpha \pm i\omega$. Then use polar coordinates, $u = r\cos\theta$ and $v = r\sin\theta$, for which $r r' = uu' + vv'$ and $r^2\theta' = uv' - vu'$. Find $r'$ and $\theta'$.
#
# <details><summary>Answer</summary>
#
# The eigenvalues solve $(\lambda - \alpha)^2 + \omega^2 = 0$. In $rr'$ the terms with $\omega$ cancel, and in $r^2\theta'$ those with $\alpha$ do. That leaves $r' = \alpha r$ and $\theta' = \omega$.
#
# </details>

# %%
u, v, alpha, omega = sp.symbols("u v alpha omega")
u_rate, v_rate = alpha * u - omega * v, omega * u + alpha * v
print("r r'       =", sp.factor(u * u_rate + v * v_rate))
print("r^2 theta' =", sp.factor(u * v_rate - v * u_rate))

# %% [markdown]
# So **the real part sets the growth, and the imaginary part sets the turning**. The distance from the origin changes as $e^{\alpha t}$, and one turn takes $2\pi/\omega$. We get a **stable spiral** if $\alpha < 0$, an **unstable spiral** if $\alpha > 0$, and closed loops, a **center**, if $\alpha = 0$. Any other real 2×2 matrix with these eigenvalues gives the same picture after a linear change of coordinates, which stretches the circles into ellipses and may reverse the sense of turning.
#
# ## The kinds, and their symbols

# %%
gallery = [
    [[-2, 1], [1, -2]],
    [[-0.3, -1], [1, -0.3]],
    [[-1, 2], [2, -1]],
    [[2, -1], [-1, 2]],
    [[0.3, -1], [1, 0.3]],
    [[0, -2], [1, 0]],
]
fig, axes = plt.subplots(2, 3, figsize=(10, 7.6), layout="constrained")
fig.get_layout_engine().set(hspace=0.08)
for ax, J, r in zip(axes.flat, gallery, [2.8, 2.8, 2, 0.4, 0.4, 1.8]):
    starts = [(r, 0), (-r, 0), (0, r), (0, -r)]
    pp.phase_plane(linear(J), starts, layers=["arrows", "equilibria"], until=12, ax=ax, **window)
    ax.set_title(f"J = {J}")
plt.show()

# %% [markdown]
# **Figure 2.** Six kinds of equilibrium, each with the symbol that marks it in every explorer. The small dots are starts.
#
# **Filled is stable, hollow is unstable, and gray means "look closer".** The shape gives the kind.
#
# | Symbol | Kind | Eigenvalues | Nearby orbits |
# |---|---|---|---|
# | filled square | stable node | real, both negative | creep in |
# | filled circle | stable spiral | complex, negative real part | swing in |
# | hollow square | unstable node | real, both positive | run out |
# | hollow circle | unstable spiral | complex, positive real part | swing out |
# | hollow cross | saddle | real, opposite signs | nearly all leave |
# | gray diamond | linear center | $\pm i\omega$ | form loops, *if the system is linear* |
# | gray triangle | non-hyperbolic | one or both are zero | need a closer look |
#
# By **stable** we mean that orbits that start nearby stay nearby and tend to the equilibrium; many books say "asymptotically stable". By **unstable** we mean that some orbits move well away, however close they start. A center is neither. The last section explains the two gray symbols.
#
# ## A shortcut: trace and determinant
#
# You can name the kind without finding the eigenvalues. With the **trace** $\operatorname{tr} J = j_{11} + j_{22}$ and the **determinant** $\det J = j_{11}j_{22} - j_{12}j_{21}$, the equation for them reads
#
# $$
# \lambda^2 - (\operatorname{tr} J)\,\lambda + \det J = 0,
# \qquad\text{so}\qquad
# \lambda = \frac{\operatorname{tr} J \pm \sqrt{(\operatorname{tr} J)^2 - 4\det J}}{2} .
# $$
#
# The eigenvalues add up to the trace, and multiply to the determinant.
#
# **On paper.** Draw a plane with the trace across and the determinant up. Where are the saddles? Where are the eigenvalues complex? Where is the origin stable?
#
# <details><summary>Answer</summary>
#
# A negative determinant means real eigenvalues of opposite signs: a saddle. With a positive determinant they are either real with the same sign, or a complex pair, and in both cases their real parts have the sign of the trace. They are complex above the parabola $\det J = (\operatorname{tr} J)^2/4$.
#
# So the origin is stable exactly when $\operatorname{tr} J < 0$ and $\det J > 0$.
#
# </details>

# %%
trace = np.linspace(-6, 6, 200)
fig, ax = plt.subplots(figsize=(7, 4.2), layout="constrained")
ax.fill_between([-6, 0], 0, 9, color="0.92")
ax.plot(trace, trace**2 / 4, "--", color="black", label="det = tr² / 4")
ax.plot([0, 0], [0, 9], ":", color="black", label="centers")
ax.axhline(0, color="black", linewidth=1, label="a zero eigenvalue")
for side, word in [(-1, "stable"), (1, "unstable")]:
    ax.text(4.6 * side, 1, f"{word}\nnode", ha="center")
    ax.text(2 * side, 5.5, f"{word}\nspiral", ha="center")
ax.text(0, -2.5, "saddle", ha="center")
ax.plot(-2, 3, "*", color="black", markersize=13)
ax.set(xlabel="trace of J", ylabel="determinant of J", xlim=(-6, 6), ylim=(-4, 9))
ax.legend(loc="lower right")
plt.show()

# %% [markdown]
# **Figure 3.** The **trace–determinant plane**. The shaded quarter is stable: **negative trace and positive determinant**. On the parabola the two eigenvalues are equal, and we count that borderline case as a node.
#
# The star is $J = \begin{pmatrix} -1 & -1 \\ 2 & -1 \end{pmatrix}$, with trace $-2$ and determinant 3. Its signs are those of a prey and its predator: extra predators hurt the prey, extra prey help the predators, and each species crowds itself.
#
# **Predict.** Make each of these changes to the starred matrix, one at a time. First guess whether the balance survives, and then use Figure 3 to name the kind. Test your answers with the sliders, pressing **Reset** in between.
#
# 1. The prey do better in a crowd: $j_{11} = 0.5$. Then go on to 1, and to 1.2.
# 2. The predators crowd each other badly: $j_{22} = -4$.
# 3. The two species help each other: $j_{12} = 1$.
# 4. The two species hurt each other: $j_{21} = -0.5$.

# %%
pp.explore(
    linear([[-1, -1], [2, -1]]),
    sliders={"j11": (-4, 3, 0.1), "j12": (-4, 3, 0.1), "j21": (-4, 3, 0.1), "j22": (-4, 3, 0.1)},
    starts=[(1, 0), (-1, 0), (0, 1), (0, -1)],
    layers=["arrows", "equilibria"],
    panel="trace_determinant",
    until=12,
    **window,
)

# %% [markdown]
# **Explorer 2.** On the right is the plane of Figure 3, with a symbol in place of the star. It moves with the sliders, and changes with the kind. The lines underneath give the eigenvalues, the trace and the determinant. If you land on a determinant of exactly zero, the explorer tells you that the equilibria are not isolated: a whole line of points then stands still.
#
# <details><summary>Answer</summary>
#
# | Change | Trace | Determinant | Kind |
# |---|---|---|---|
# | $j_{11} = 0.5$ | $-0.5$ | 1.5 | stable spiral |
# | $j_{11} = 1$ | 0 | 1 | center |
# | $j_{11} = 1.2$ | 0.2 | 0.8 | unstable spiral |
# | $j_{22} = -4$ | $-5$ | 6 | stable node |
# | $j_{12} = 1$ | $-2$ | $-1$ | saddle |
# | $j_{21} = -0.5$ | $-2$ | 0.5 | stable node |
#
# Two of these may surprise you. At $j_{11} = 0.5$ the prey alone would run away, yet the predators hold them. And at $j_{12} = 1$ each species alone would return, yet together they run away. No single entry decides.
#
# </details>
#
# You have left the shaded quarter in two ways: through its side, where a spiral turns unstable, and through its floor, where a node turns into a saddle. What do the eigenvalues do on the way? Press **Reset**, and under **More** set **panel** to **eigenvalues**, which draws them in the complex plane. Raise `j11` slowly to 1.2. Put it back to $-1$, and raise `j12` slowly to 1.
#
# <details><summary>Answer</summary>
#
# With `j11`, the complex pair crosses the imaginary axis together, at $\pm i$. With `j12`, the pair first meets on the real axis, where the spiral becomes a node. Then the two part, and one of them passes through zero. Either way, stability is lost just when an eigenvalue enters the right half of the plane.
#
# </details>
#
# ## Linearization
#
# Real models are not linear. But take any smooth model $x' = f(x, y)$, $y' = g(x, y)$ with an equilibrium $(x^*, y^*)$, and put $x = x^* + u$ and $y = y^* + v$. Taylor's formula says
#
# $$
# u' = f(x^* + u,\; y^* + v) = f(x^*, y^*) + \frac{\partial f}{\partial x}\,u + \frac{\partial f}{\partial y}\,v + \text{terms like } u^2,\ uv,\ v^2,
# $$
#
# and the same for $v'$ with $g$. The first term is zero, because we are at an equilibrium. The last terms are tiny when the displacement is small: if $u = 0.01$, then $u^2 = 0.0001$. Drop them, and what is left is $\mathbf{z}' = J\mathbf{z}$, with the **Jacobian**
#
# $$
# J = \begin{pmatrix} \partial f/\partial x & \partial f/\partial y \\ \partial g/\partial x & \partial g/\partial y \end{pmatrix}
# \quad\text{evaluated at } (x^*, y^*).
# $$
#
# This is **linearization**, and it is where our three assumptions came from. Each equilibrium has its own $J$.
#
# **On paper.** Logistic prey and their predators obey $x' = x\,(3 - x - y)$ and $y' = y\,(x - 1)$. Check that $(1, 2)$ is an equilibrium. Find the Jacobian there, and name the kind. Do the same at $(0, 0)$ and $(3, 0)$.
#
# <details><summary>Answer</summary>
#
# $J = \begin{pmatrix} 3 - 2x - y & -x \\ y & x - 1 \end{pmatrix}$. At $(1, 2)$ this is $\begin{pmatrix} -1 & -1 \\ 2 & 0 \end{pmatrix}$, with trace $-1$ and determinant 2. Since $2 > (-1)^2/4$, it lies above the parabola: a stable spiral. At $(0, 0)$ the determinant is $-3$, and at $(3, 0)$ it is $-6$: two saddles.
#
# </details>
#
# SymPy can make the substitution itself. Look for the entries of $J$, and for the terms that we drop.

# %%
model = pp.Flow("x' = x*(3 - x - y)", "y' = y*(x - 1)", labels={"x": "prey", "y": "predators"})
x, y = sp.symbols("x y")
model.equations.subs({x: 1 + u, y: 2 + v}).expand()

# %% [markdown]
# The library finds every equilibrium, and does the same for each.

# %%
pp.equilibria(model)

# %% [markdown]
# How much did dropping those terms cost? Add some prey to the equilibrium $(1, 2)$, and follow both systems.

# %%
fig, axes = plt.subplots(1, 2, figsize=(9, 3.4), layout="constrained")
for ax, push in zip(axes, [2, 0.1]):
    full = pp.simulate(model, (1 + push, 2), until=10)
    approximate = pp.simulate(linear([[-1, -1], [2, 0]]), (push, 0), until=10)
    ax.plot(full.t, full["x"] - 1, label="full model", **pp.PREY)
    ax.plot(approximate.t, approximate["u"], ":", color="black", label="linearization")
    ax.set(title=f"a push of {push}", xlabel="time t", ylabel="displacement of prey u")
    ax.legend()
plt.show()

# %% [markdown]
# **Figure 4.** After a large push, the linearization is only a rough guide. After a small one, the two curves nearly coincide. Note the different scales.
#
# One example is no proof, but there is a theorem, which we state without proving it. Call an equilibrium **hyperbolic** if no eigenvalue of its Jacobian has a real part of zero.
#
# > **The linearization theorem (Hartman and Grobman).** Suppose that the rates have continuous partial derivatives. Near a hyperbolic equilibrium, the orbits of the model are a continuously distorted copy of the orbits of its linearization, with the same direction of time.
#
# So if all real parts are negative, the equilibrium is stable. If they are all positive it repels, and a saddle stays a saddle. For rates as smooth as ours, spirals also stay spirals and nodes stay nodes, though that takes a separate argument.
#
# Mind the two limits. The theorem speaks only of orbits *near* the equilibrium, and does not say how near. And at an equilibrium that is not hyperbolic, it says nothing at all.
#
# ## Where linearization is silent
#
# Is that last warning just a mathematician's caution? Take a center, and add terms so small that linearization cannot see them:
#
# $$
# u' = -v + k\,u\,(u^2 + v^2), \qquad v' = u + k\,v\,(u^2 + v^2).
# $$
#
# The new terms are cubic, so their partial derivatives vanish at the origin. The Jacobian there is the same for every $k$, with eigenvalues $\pm i$.

# %%
cubic = pp.Flow(
    "u' = -v + k*u*(u^2 + v^2)",
    "v' = u + k*v*(u^2 + v^2)",
    params={"k": 0},
    nonnegative=False,
)
cubic.symbolic_jacobian.subs({u: 0, v: 0})

# %% [markdown]
# **Predict.** With $k = 0$ the orbits are circles. Will they close, wind in or wind out when $k = -0.1$? And when $k = 0.1$?

# %%
pp.explore(
    cubic,
    sliders={"k": (-0.2, 0.2, 0.01)},
    starts=[(0.5, 0)],
    layers=["arrows", "equilibria"],
    xlim=(-1.2, 1.2),
    ylim=(-1.2, 1.2),
    until=60,
)

# %% [markdown]
# **Explorer 3.** Watch the orbit and the gray diamond together. If a solution grows without bound, a note says that the run ends early.
#
# <details><summary>Answer</summary>
#
# The orbit winds in for $k = -0.1$, and out for $k = 0.1$. Through all of it the eigenvalues stay at $\pm i$, and the diamond never changes.
#
# </details>
#
# Perhaps we only started too far out, and tiny orbits do close? No picture can settle that, but a short calculation can.
#
# **On paper.** Use $rr' = uu' + vv'$ again to find $r'$. For which starts does $r$ stay constant?
#
# <details><summary>Answer</summary>
#
# $rr' = k\,(u^2 + v^2)^2 = kr^4$, so $r' = kr^3$, while $\theta' = 1$. Unless $k = 0$, the distance $r$ is constant only at the origin itself. Separating the variables gives
#
# $$
# r(t) = \frac{r_0}{\sqrt{1 - 2k\,r_0^2\,t}} .
# $$
#
# For $k < 0$ this tends to zero, though more slowly than any exponential. For $k > 0$ it becomes infinite at $t = 1/(2k r_0^2)$, which is $t = 20$ for $k = 0.1$ and $r_0 = 0.5$.
#
# </details>

# %%
u_rate, v_rate = cubic.equations
print("r r' =", sp.factor(u * u_rate + v * v_rate))

# %%
close = {"xlim": (-1.2, 1.2), "ylim": (-1.2, 1.2)}
fig, axes = plt.subplots(1, 3, figsize=(10, 3.8), layout="constrained")
for ax, k, until in zip(axes, [-0.1, 0, 0.1], [60, 60, 19]):
    variant = cubic.with_params(k=k)
    pp.phase_plane(variant, [(0.5, 0)], layers=["equilibria"], until=until, ax=ax, **close)
    ax.set_title(f"k = {k}")
plt.show()

# %% [markdown]
# **Figure 5.** One Jacobian, three fates: the origin is stable on the left, a true center in the middle, and unstable on the right. The hole on the left is there only because we stopped at $t = 60$: the formula for $r(t)$ shows that the orbit goes all the way in.
#
# Since $r' = kr^3$, the sign of $k$ picks the fate, however small $k$ is and however close to the origin you start. So no rule that looks only at $J$ could be right about all three. At a hyperbolic equilibrium, the linear terms push in or out, and near enough they outweigh the rest. Here they only turn, so the smallest push from the other terms decides.
#
# That is why the library says **linear center** and not "center", and calls the stability **undecided**. To know more you need another argument, as $r'$ was here.

# %%
pp.equilibria(cubic.with_params(k=0.1))

# %% [markdown]
# A zero eigenvalue can hide just as much. Both $u' = -u^3$ and $u' = u^3$ linearize to $u' = 0$, but their phase lines are opposites.

# %%
fig, axes = plt.subplots(1, 2, figsize=(9, 3.4), layout="constrained")
for ax, equation in zip(axes, ["u' = -u^3", "u' = u^3"]):
    pp.phase_plane(pp.Flow(equation, nonnegative=False), xlim=(-1, 1), ylim=(-1, 1), ax=ax)
    ax.set(title=equation, xticks=[-1, 0, 1])
plt.show()

# %% [markdown]
# **Figure 6.** The same gray triangle marks a stable equilibrium on the left and an unstable one on the right. A linear center is not hyperbolic either; the library keeps the triangle for the remaining cases.
#
# One more theorem, which we also leave unproved, holds at every equilibrium, hyperbolic or not: if any eigenvalue has a positive real part, the equilibrium is unstable, whatever the others do.
#
# ## Summary
#
# - Solutions of $\mathbf{z}' = J\mathbf{z}$ are built from $e^{\lambda t}$. Real parts give growth or decay, and imaginary parts give turning.
# - For two variables, a negative determinant means a saddle. A negative trace with a positive determinant means stable: a spiral if $(\operatorname{tr} J)^2 < 4\det J$, and otherwise a node.
# - In an explorer, filled symbols are stable, hollow ones are unstable, and gray ones need a closer look.
# - Near an equilibrium, a smooth model nearly obeys $\mathbf{z}' = J\mathbf{z}$, where $J$ is its Jacobian there. At a hyperbolic equilibrium, that tells us whether a small push dies away.
# - Eigenvalues $\pm i\omega$ do not prove that a nonlinear model has a center. Its orbits may close, wind in or wind out.
#
# **Exercises:** [the set for this lesson](../exercises/primer_linear_systems.ipynb) checks your answers, and tells you what went wrong.
#
# **Next:** [1. The classic model](01_classic.ipynb), whose most important equilibrium is a gray diamond.
#
# ## Further reading
#
# - S. H. Strogatz, *Nonlinear Dynamics and Chaos*. Chapter 5 treats linear systems, with many more examples.
# - M. W. Hirsch, S. Smale and R. L. Devaney, *Differential Equations, Dynamical Systems, and an Introduction to Chaos*. A more rigorous account, including the case of equal eigenvalues.
