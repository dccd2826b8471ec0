# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 7. Thresholds: can a predator wipe out its prey?
#
# In the 1990s golden eagles settled on California's northern Channel Islands, and within a few years the small foxes that live there were nearly gone. Our models of lessons 1 to 4 say that this cannot last: however far the predators push their prey down, the prey always come back. Which assumptions protect them, and what happens when one fails?
#
# After this lesson you can:
#
# - model a population that is too small to survive;
# - map the starts that lead to each of two futures, and compute the border between them;
# - follow a cycle from its birth to the collapse of both species;
# - catch a plausible model that makes negative animals, and find an unstable cycle;
# - say when predators that have other food, or that find every last prey, drive them extinct.
#
# **Time:** two parts, of about 90 and 75 minutes. Part 1 stands by itself. You need [lesson 3](03_logistic.ipynb) and part 1 of [lesson 5](05_holling_tanner.ipynb).

# %%
import warnings

import matplotlib.pyplot as plt
import numpy as np
import sympy as sp
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

import predprey_lib as pp

# %% [markdown]
# ## Part 1: too few to survive
#
# ### Why our prey always came back
#
# Take lesson 3's model, and suppose that the prey have been eaten down to almost nothing. With $x$ near zero, the growth rates per head are
#
# $$
# \frac{x'}{x} \approx a - by, \qquad \frac{y'}{y} \approx -c .
# $$
#
# **On paper.** Say what happens next. On which three assumptions about the animals does your story rest?
#
# <details><summary>Answer</summary>
#
# The predators starve. Once they are below $a/b$, the prey grow again, however few are left. Each term holds one of the assumptions. The $a$ says that **rare prey do well** when they are left alone. The $-c$ says that **the predators have no other food**. The $-by$ is the easiest to overlook. It says that **the animals meet at random**, in proportion to $xy$, so that a few predators pose only a small risk to each prey, however few prey there are.
#
# The same story holds in lessons 1 and 4. In lesson 2 the prey could die out, but it was the fleet that did it.
#
# </details>
#
# So there are three ways to repair the model. We change the first assumption now, and the other two in Part 2.
#
# ### A minimum viable population
#
# Logistic animals do best when they are alone. Many real ones do not. They need to find a mate, or to have neighbors who watch for danger. When each animal does worse as its kind gets rarer, we speak of an **Allee effect**, after the ecologist W. C. Allee. We assume a strong one.
#
# 1. **Below a threshold $A$, deaths outnumber births**, even with no predators. This $A$ is the **minimum viable population**.
# 2. **Above the capacity $K$ they do too**, as before. In between, the prey grow.
#
# Both are statements about how *each animal* fares. So we need a growth rate per head, $r(x)$, that is positive only for $A < x < K$. The simplest is a parabola:
#
# $$
# r(x) = a\left(\frac{x}{A} - 1\right)\left(1 - \frac{x}{K}\right).
# $$
#
# Multiply it by the number of prey, and add the usual predator:
#
# $$
# x' = ax\left(\frac{x}{A} - 1\right)\left(1 - \frac{x}{K}\right) - bxy, \qquad y' = -cy + dxy .
# $$
#
# | Parameter | Meaning | Unit | Our value |
# |---|---|---|---|
# | $a$ | pace of the prey's growth and decline | per year | 1 |
# | $A$ | minimum viable population | units of prey | 1 |
# | $K$ | carrying capacity, with $K > A$ | units of prey | 9 |
# | $b$ | risk that one predator poses to each prey | per year, per unit of predators | 1 |
# | $c$ | death rate of predators with no prey | per year | 6, to begin with |
# | $d$ | boost that prey give to each predator's growth | per year, per unit of prey | 1 |
#
# The values are chosen for easy arithmetic, and describe no real animal. Take care with $a$: since $r(0) = -a$, it is now the rate at which very rare prey *decline*.
#
# **On paper.** Draw the phase line of the prey alone. Where does a population end if it starts at 0.9? And at 1.1?

# %%
alone = pp.Flow("x' = a*x*(x/A - 1)*(1 - x/K)", params={"a": 1, "A": 1, "K": 9})
fig, axes = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
prey = np.linspace(0, 10, 200)
axes[0].plot(prey, (prey - 1) * (1 - prey / 9), **pp.PREY)
axes[0].axhline(0, color="gray", linewidth=0.8)
axes[0].plot([0, 9], [0, 0], "s", color="black", label="stable")
axes[0].plot(1, 0, "s", color="black", markerfacecolor="white", label="unstable")
axes[0].set(xlabel="prey x", ylabel="growth rate per head r(x)")
axes[0].legend(loc="lower center")
for start in [0.5, 0.9, 1.1, 2, 10]:
    run = pp.simulate(alone, [start], until=6)
    axes[1].plot(run.t, run["x"], **pp.PREY)
axes[1].axhline(1, color="gray", linestyle=":")
axes[1].set(xlabel="time t (years)", ylabel="prey x")
plt.show()

# %% [markdown]
# **Figure 1.** Left: the prey grow where $r$ is positive, and decline where it is negative. Zero is an equilibrium too, since $x' = x\,r(x)$. So 0 and $K = 9$ are stable, and $A = 1$ between them is unstable. Right: five starts. Those at 0.9 and 1.1 lie on either side of the dotted threshold, and one dies out while the other fills the land.
#
# A system with two stable states is **bistable**. The set of all starts that lead to one of them is its **basin of attraction**. Here the basins are $x < A$ and $x > A$. What becomes of them when we let the predators in?

# %%
model = pp.Flow(
    "x' = a*x*(x/A - 1)*(1 - x/K) - b*x*y",
    "y' = -c*y + d*x*y",
    params={"a": 1, "A": 1, "K": 9, "b": 1, "c": 6, "d": 1},
    labels={"x": "prey", "y": "predators", "c": "predator death"},
)
model

# %% [markdown]
# ### Four equilibria
#
# Keep the letter $r$ for as long as you can, and write $r_x$ for its slope:
#
# $$
# x' = x\,\bigl(r(x) - by\bigr), \qquad y' = y\,(dx - c).
# $$
#
# **On paper.** Sketch the nullclines, and find the equilibria. Find the eigenvalues at the three that have no predators, and the trace and determinant at the fourth.
#
# <details><summary>Answer</summary>
#
# Off the axes, the prey's nullcline is the hump $y = r(x)/b$, from $(A, 0)$ to $(K, 0)$. The predators' is the line $x = c/d$. They cross at $x^* = c/d$ and $y^* = r(x^*)/b$, which is positive when $A < c/d < K$. The Jacobian is
#
# $$
# J = \begin{pmatrix} r - by + x\,r_x & -bx \\ dy & dx - c \end{pmatrix}.
# $$
#
# Where $y = 0$ it is triangular, with its eigenvalues on the diagonal.
#
# | Point | Along the axis | For a few predators | Kind, if $A < c/d < K$ |
# |---|---|---|---|
# | $(0, 0)$ | $-a$ | $-c$ | stable node |
# | $(A, 0)$ | $a\,(1 - A/K)$ | $dA - c$ | saddle |
# | $(K, 0)$ | $-a\,(K/A - 1)$ | $dK - c$ | saddle |
#
# At coexistence $r - by = 0$, so $\operatorname{tr} J = x^* r_x(x^*)$ and $\det J = bd\,x^*y^* > 0$.
#
# </details>

# %%
a, A, K, b, x, y = sp.symbols("a A K b x y")
J = model.symbolic_jacobian
for level in [0, A, K]:
    print(f"At ({level}, 0): eigenvalues", list(J.subs({x: level, y: 0}).diagonal()))

r = a * (x / A - 1) * (1 - x / K)
print("At coexistence: trace", sp.factor(J[0, 0].subs(y, r / b)))  # J[1, 1] is zero there

# %% [markdown]
# Two results matter. First, **the origin is now stable**, for all values of the parameters. In lesson 3 it was a saddle, which sent every orbit with prey away again. Extinction has become a possible end.
#
# Second, at coexistence
#
# $$
# \operatorname{tr} J = \frac{a\,x^*}{AK}\,(A + K - 2x^*).
# $$
#
# So lesson 5's rule holds again: **coexistence is stable right of the hump's top, and unstable left of it**. The top is at $(A + K)/2 = 5$, and our $x^*$ is 6.

# %%
pp.equilibria(model)

# %% [markdown]
# ### Which future?
#
# **Predict.** There are two stable states. Start with 8 units of prey, eight times their minimum. With 1 unit of predators the two species settle down together. Will they also with 4 units? With 7? Write your guesses down, then type each start and press **Add orbit**.

# %%
pp.explore(model, sliders={}, starts=[(8, 1)], xlim=(0, 10), ylim=(0, 10), until=12)

# %% [markdown]
# **Explorer 1.** Watch how low the prey fall in their first dip, and compare that with $A = 1$. Then drag a start slowly up and down, at $x = 8$ and at $x = 3$. Where the outcome changes, does it do so by degrees, or all at once?
#
# <details><summary>Answer</summary>
#
# From $(8, 4)$ the prey dip, and recover. From $(8, 7)$ both species die out. The predators begin to starve as soon as $x < 6$, but they don't vanish at once, and they go on eating while they decline. If they push the prey below $A$, nothing can save either species: there $x' < 0$ whatever $y$ is.
#
# So being above the threshold is no longer enough. It depends on how many predators there are. And the outcome flips all at once, with no future in between: near $y = 6.9$ at $x = 8$, and near $y = 5.7$ at $x = 3$.
#
# </details>
#
# To map the basins, we do the same for a grid of starts. Each run gets a verdict from where it ends. We allow a third verdict, in case a run has not yet arrived anywhere.


# %%
def fate(start):
    end = pp.simulate(model, start, until=20).states[-1]
    if np.allclose(end, (0, 0), atol=0.01):
        return "both die out"
    if np.allclose(end, (6, 5 / 3), atol=0.01):
        return "they coexist"
    return "undecided"


starts = np.array([(x0, y0) for x0 in np.arange(0.5, 10) for y0 in np.arange(0.5, 9)])
fates = np.array([fate(start) for start in starts])
for verdict in ["they coexist", "both die out", "undecided"]:
    print(f"{verdict}: {np.sum(fates == verdict)} starts")

# %% [markdown]
# A grid gives only a rough border. To find the exact one, ask what a start *on* the border would do. It can go to neither stable state, since its close neighbors on both sides would then go there too. Here it runs into the saddle $(A, 0)$, where the prey are balanced on their threshold just as the last predators go. An orbit that divides two basins is a **separatrix**.
#
# We cannot aim at a saddle, because every error grows. So we start beside it, and run time *backward*, as in part 2 of lesson 4. Then errors shrink, and our run is drawn onto the separatrix. The function below starts just above a point of the prey's axis, and stops when $x$ reaches a given level.


# %%
def from_saddle(flow, saddle, until, stop_at):
    def arrived(t, state):
        return state[0] - stop_at

    def rates(t, state):
        return flow(state)

    arrived.terminal = True  # solve_ivp stops where this function is zero
    start = (saddle, 1e-8)
    return solve_ivp(rates, (0, until), start, events=arrived, rtol=1e-10, atol=1e-14).y


separatrix = from_saddle(model, saddle=1, until=-50, stop_at=10)  # a negative time: backward

# %%
fig, ax = plt.subplots(figsize=(7.5, 4.8), layout="constrained")
ax.plot(*starts[fates == "they coexist"].T, "o", color="gray", label="they coexist")
ax.plot(*starts[fates == "both die out"].T, "x", color="gray", label="both die out")
ax.plot(*separatrix, color="black", label="separatrix")
ax.plot([0, 6], [0, 5 / 3], "*", color="black", markersize=13, clip_on=False, label="stable states")
ax.set(xlabel="prey x at the start", ylabel="predators y at the start", xlim=(0, 10), ylim=(0, 9))
ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
plt.show()
print(f"At x = 8 the separatrix has y = {np.interp(8, *separatrix):.2f}")

# %% [markdown]
# **Figure 2.** The two basins, found in two independent ways. One backward run from $(1, 0)$ divides the ninety forward runs exactly. Among 8 units of prey, up to 6.87 units of predators are safe.
#
# Notice that the separatrix turns down at the right. There, *more* prey can be fatal: they feed a boom of predators, and the boom causes the crash.
#
# Eigenvalues tell you whether a state recovers from a small knock. Its basin tells you how large a knock it can take.
#
# ### Protecting the predator
#
# **Predict.** A few predators arrive among prey at capacity. We protect them, which lowers their death rate $c$, and moves their nullcline $x = c/d$ to the left. At what $c$ does coexistence lose its stability? Its level $x^*$ stays above the threshold until $c = 1$. Will the prey last that long? Drag `c` slowly from 6 down to 3.5.

# %%
pp.explore(
    model, sliders={"c": (3.5, 7, 0.05)}, starts=[(9, 0.1)], xlim=(0, 10), ylim=(0, 6), until=40
)

# %% [markdown]
# **Explorer 2.** Watch the left end of the orbit approach the saddle at $(1, 0)$, and the spacing of the peaks in the time plot.
#
# <details><summary>Answer</summary>
#
# Coexistence turns unstable at $c = 5$, where the dashed line passes the top of the hump. A cycle appears, and grows wider and slower. At $c = 4.15$ it nearly touches both saddles. At $c = 4.1$ it is gone: the predators boom once, and both species die out, although $x^*$ is still four times the threshold.
#
# </details>
#
# At $c = 5$ we have a Hopf bifurcation. It is supercritical, as in lesson 5: a small stable cycle grows around the equilibrium after that has turned unstable. Let's measure the cycle on its way to the end.

# %%
for death in [4.8, 4.5, 4.2, 4.13, 4.12]:
    loop = pp.cycle(model.with_params(c=death), (death, 2))
    print(
        f"c = {death:<5} period {loop.period:5.2f}, multiplier {loop.multiplier:.3f}, "
        f"prey {loop.minimum[0]:.3f} to {loop.maximum[0]:.3f}, "
        f"fewest predators {loop.minimum[1]:.1g}"
    )

# %% [markdown]
# At $c = 4.8$ the cycle takes 2.40 years, and its multiplier, 0.575, is below 1: it is stable. As $c$ falls, the prey's range stretches toward $A = 1$ and $K = 9$. The period grows, because the orbit passes ever closer to the two saddles, and near an equilibrium everything moves slowly.
#
# The multiplier gives no warning. It falls toward zero, so by that measure the cycle is at its most stable just before it disappears. It is the basin that fails: at $c = 4.12$ the prey clear their threshold by only 0.004.
#
# ### How a cycle dies
#
# Two orbits decide the matter. One is the separatrix, which runs *into* $(A, 0)$. The other runs *out of* $(K, 0)$, and is the path of an invasion by a very few predators. We follow both as far as the line $x = c/d$, where each has its highest point.


# %%
def two_orbits(death):
    flow = model.with_params(c=death)
    border = from_saddle(flow, saddle=1, until=-50, stop_at=death)  # c/d is c, since d = 1
    invasion = from_saddle(flow, saddle=9, until=50, stop_at=death)
    return border, invasion


def gap(death):
    border, invasion = two_orbits(death)
    return border[1, -1] - invasion[1, -1]  # the two heights at the end


collapse = brentq(gap, 3.5, 4.8)  # finds a zero between two values at which the signs differ
print(f"The gap is {gap(4.8):+.2f} at c = 4.8, and {gap(3.5):+.2f} at c = 3.5.")
print(f"It closes at c = {collapse:.5f}")

# %%
fig, axes = plt.subplots(1, 3, figsize=(11, 3.7), sharey=True, layout="constrained")
for ax, death in zip(axes, [4.8, collapse, 3.5]):
    border, invasion = two_orbits(death)
    ax.plot(*border, color="black", label="separatrix, into (A, 0)")
    ax.plot(*invasion, "-.", color="dimgray", label="invasion, out of (K, 0)")
    ax.axvline(death, label="x = c/d", **pp.PREDATOR)
    ax.plot([1, 9], [0, 0], "X", color="black", markersize=9, clip_on=False)
    ax.set(title=f"c = {death:.5g}", xlabel="prey x", xlim=(0, 10), ylim=(0, 5.5))
axes[0].set_ylabel("predators y")
fig.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
plt.show()

# %% [markdown]
# **Figure 3.** The invasion travels from right to left. Left: it arrives below the separatrix, so it will turn back before the threshold. Right: it arrives above, and is lost. Middle: the two are one orbit.
#
# An orbit that leads from one equilibrium to another is **heteroclinic**. At $c = 4.11954$ one leads from $(K, 0)$ over the arch to $(A, 0)$, and the prey's axis leads back. Together they form a **heteroclinic loop**. The cycle swells until it becomes this loop, with an infinite period, and for smaller $c$ it no longer exists. Then both species collapse from practically every start that has predators. We have shown this by computing, and have not proved it.
#
# No eigenvalue changes its sign at that value of $c$. This is a **global bifurcation**: no study of the equilibria, one at a time, could have found it. The library finds it by following the cycle.

# %%
result = pp.bifurcations(model, "c", (0.5, 10))
pp.bifurcation_diagram(result)
plt.show()
print(result)
print(result.cycles[0].stopped)

# %% [markdown]
# **Figure 4.** Read it from right to left. Above $c = 9$ the predators starve. From 9 to 5 the species can coexist at rest, and from 5 to 4.12 on a cycle. Further left, the only stable state is the solid line at zero, which has been there all along.
#
# **Predict.** The explorer draws Figure 2's basins and Figure 3's two orbits for any $c$. As $c$ falls toward 4.12, will the basin in which the species survive dwindle to nothing, or vanish while it is still large? Lower `c` to 4.5, to 4.15 and to 4.1, and pause at each.

# %%
pp.explore(
    model,
    sliders={"c": (3.5, 6, 0.05)},
    layers=["equilibria", "separatrices", "basins"],
    panel=None,
    xlim=(0, 10),
    ylim=(0, 8),
    until=40,
)

# %% [markdown]
# **Explorer 3.** The arch that runs into $(1, 0)$ is the separatrix, and the dash-dotted orbit out of $(9, 0)$ is the invasion. Each basin's share of the picture is written underneath.
#
# <details><summary>Answer</summary>
#
# It vanishes while it is still large. It shrinks from about two thirds of the picture at $c = 6$ to over a quarter at 4.15, and at 4.1 there is none. The cycle has swollen to meet the basin's border. Once the invasion passes above the separatrix, that curve no longer fences anything in: followed backward, it winds into the unstable spiral.
#
# </details>
#
# **On paper.** A manager lowers $c$ to 4, and sees the prey fall below $A$. She at once restores $c = 6$. Do the populations return?
#
# <details><summary>Answer</summary>
#
# No. Stable coexistence is back, but the state is not in its basin. Even removing every predator would not help now. She must add prey, and enough of them to cross the separatrix of Figure 2. In a bistable system, undoing the cause need not undo the damage.
#
# </details>
#
# So a predator can wipe out its prey, and it need not catch the last one. It only has to push them below their threshold. A predator that needs few prey, with a small $c/d$, is a danger to itself.
#
# ## Part 2: a wrong threshold, and two other ways to lose a prey
#
# If you are starting here, first choose **Run ▸ Run All Above Selected Cell**.
#
# ### A tempting shortcut
#
# We wanted prey that decline below $A$, grow between $A$ and $K$, and decline above $K$. Part 1 made $x'$ a cubic in $x$. Why not make $x'$ itself a parabola, which has just those signs? You will find this model in teaching material:
#
# $$
# x' = a\,(x - A)\left(1 - \frac{x}{K}\right) - bxy, \qquad y' = -cy + dxy .
# $$
#
# It lacks the factor $x$ (and a constant $1/A$, which is 1 for us). Let's analyze it in good faith, with the same values, and see where it leads.
#
# **On paper.** Write it as $x' = x\,(r(x) - by)$ with a new $r$, so that Part 1's trace and determinant apply. Where is the top of the hump now?
#
# <details><summary>Answer</summary>
#
# $$
# r(x) = \frac{a}{x}\,(x - A)\left(1 - \frac{x}{K}\right) = a\left(1 + \frac{A}{K} - \frac{A}{x} - \frac{x}{K}\right), \qquad
# \operatorname{tr} J = x^* r_x = a\left(\frac{A}{x^*} - \frac{x^*}{K}\right).
# $$
#
# Coexistence still needs $A < c/d < K$, and its determinant is still positive. The trace is zero at $c/d = \sqrt{AK} = 3$. Coexistence is stable to the right of that, and unstable to the left.
#
# </details>

# %%
shortcut = pp.Flow(
    "x' = a*(x - A)*(1 - x/K) - b*x*y",
    "y' = -c*y + d*x*y",
    params={"a": 1, "A": 1, "K": 9, "b": 1, "c": 3.1, "d": 1},
    labels={"x": "prey", "y": "predators", "c": "predator death"},
)
r = a * (x - A) * (1 - x / K) / x
print("At coexistence: trace", sp.expand(shortcut.symbolic_jacobian[0, 0].subs(y, r / b)))
pp.equilibria(shortcut)

# %% [markdown]
# So there is a Hopf bifurcation again, now at $c = 3$, and our $c = 3.1$ is on its stable side.
#
# **Predict.** One orbit starts at $(4, 0.44)$, near the stable spiral. Will one from $(5.5, 0.44)$ settle there too? Add it. Then press **Reset**, and lower `c` to 2.9. Do you expect a small stable cycle, as in Part 1?

# %%
pp.explore(
    shortcut,
    sliders={"c": (2.8, 3.4, 0.02)},
    starts=[(4, 0.44)],
    xlim=(0, 9.5),
    ylim=(0, 2.8),
    until=60,
)

# %% [markdown]
# **Explorer 4.** The first orbit winds inward, very slowly: its peaks in the time plot get lower. If an orbit stops short, the explorer says why.
#
# <details><summary>Answer</summary>
#
# No, twice. From $(5.5, 0.44)$ the swings grow, until one of them takes the prey below $A$. The orbit then runs into the vertical axis, close to the origin, and stops. And at $c = 2.9$ no cycle catches the first orbit: it spirals out, and hits the axis too.
#
# </details>
#
# ### A cycle that repels
#
# At $c = 3.1$, small swings shrink and large ones grow. Between them there should be a swing that does neither. No run will settle on it, but it attracts its neighbors in backward time, as the separatrix did. `pp.cycle` tries that when a forward run finds no cycle.

# %%
rim = pp.cycle(shortcut, (4, 0.44))
print(rim)
right = rim.orbit.states[rim.orbit["x"] > 4]  # the cycle's right side, where y only rises
right = right[right[:, 1].argsort()]
print(f"It passes y = 0.444 at x = {np.interp(0.444, right[:, 1], right[:, 0]):.2f}")

# %%
fig, axes = plt.subplots(1, 2, figsize=(10, 4.4), layout="constrained")
for ax, start, until in zip(axes, [(4.4, 0.444), (5.4, 0.444)], [100, 30]):
    run = pp.simulate(shortcut, start, until=until)
    ax.plot(*run.states.T, color="gray", linewidth=0.8, label="orbit")
    ax.plot(*start, "o", color="gray", label="its start")
    ax.plot(*rim.orbit.states.T, "--", color="black", linewidth=2, label="unstable cycle")
    ax.set(title=f"from {start}", xlabel="prey x", ylabel="predators y", xlim=(0, 7), ylim=(0, 2))
axes[0].legend()
plt.show()

# %% [markdown]
# **Figure 5.** The dashed cycle passes through $(4.93, 0.444)$, between the two starts. Orbits leave it on both sides: the first start winds inward, and the second outward.
#
# Its period is 6.16 and its multiplier is 1.145, so a small distance from it grows by 14.5% in each turn. You would never see animals follow this **unstable limit cycle**, and yet it matters: it is the border of the equilibrium's basin.

# %%
result = pp.bifurcations(shortcut, "c", (2.5, 4))
pp.bifurcation_diagram(result)
plt.show()
print(result)
print(result.cycles[0].stopped)

# %% [markdown]
# **Figure 6.** Compare Figure 4. Here the cycle opens to the right, around the *stable* equilibrium. At $c = 3.557$ it reaches the two saddles, and ends in a heteroclinic loop.
#
# As $c$ falls to 3, the cycle closes in on the equilibrium, and the basin shrinks to nothing. This is a **subcritical** Hopf bifurcation. To watch it, go back to Explorer 4, tick **limit cycles** under **More**, and lower `c` in steps from 3.4 to 3.02. The equilibrium is stable all the way, but ever smaller knocks would take the state outside the cycle.
#
# | | Supercritical (Figure 4) | Subcritical (Figure 6) |
# |---|---|---|
# | The small cycle is | stable | unstable |
# | It surrounds | the unstable equilibrium | the stable equilibrium |
# | Just before stability is lost | a moderate knock fades | a small knock can be too much |
# | Just after | small, lasting swings | swings that grow large |
#
# In both, a pair of eigenvalues crosses the imaginary axis. Only the nonlinear terms tell them apart.
#
# ### Negative animals
#
# We have passed over something. Orbits *hit* the vertical axis, which lesson 1's could never do.
#
# **On paper.** Find $x'$ at $x = 0$, for the shortcut and for Part 1's model. What is happening to the animals?
#
# <details><summary>Answer</summary>
#
# Part 1's model has $x' = 0$ there: no prey, no deaths. The axis is invariant, and no orbit can cross it.
#
# The shortcut has $x' = -aA$. Prey go on dying when there are none. Per head it is worse still, since $r(x) \to -\infty$ as $x \to 0$.
#
# </details>
#
# The library stops such a run, and warns you. We silence the warning here and print its reason. Then we tell the library that $x$ is not a population, to see what a plain solver would do.

# %%
with warnings.catch_warnings(action="ignore"):
    print(pp.simulate(shortcut, (2, 2), until=4).stopped)

unguarded = pp.Flow("x' = (x - 1)*(1 - x/9) - x*y", "y' = -3.1*y + x*y", nonnegative=False)
runs = {
    "with the factor x": pp.simulate(model.with_params(c=3.1), (2, 2), until=3.5),
    "without it": pp.simulate(unguarded, (2, 2), until=3.5),
}

# %%
fig, axes = plt.subplots(1, 2, figsize=(10, 3.6), sharey=True, layout="constrained")
for ax, (title, run) in zip(axes, runs.items()):
    ax.plot(run.t, run["x"], label="prey", **pp.PREY)
    ax.plot(run.t, run["y"], label="predators", **pp.PREDATOR)
    ax.axhspan(-2.2, 0, color="0.92")
    ax.set(title=title, xlabel="time t (years)", ylim=(-2.2, 2.2))
axes[0].set_ylabel("population")
axes[0].text(0.1, -1.2, "negative: no meaning")
axes[0].legend()
plt.show()

# %% [markdown]
# **Figure 7.** The same start and the same values. With the factor $x$, the prey fade toward zero. Without it, they reach zero at $t = 2.51$ and keep going.
#
# What did the shortcut really assume? Multiply it out:
#
# $$
# a\,(x - A)\left(1 - \frac{x}{K}\right) = a\left(1 + \frac{A}{K}\right)x - \frac{a}{K}\,x^2 - aA .
# $$
#
# That is logistic growth, less a *fixed* loss of $aA$ prey a year. It could describe hunters who fill a quota however rare their quarry is, up to the day when none is left. It does not describe animals that cannot find a mate. Our analysis was right, but it was of another ecosystem, with a different threshold for cycles and the opposite kind of Hopf bifurcation.
#
# So test every model that you write: **set each population to zero, and look at its rate**. Unless animals arrive from outside, that rate must be zero.
#
# ### A predator with other food
#
# Now for the second repair. We go back to logistic prey, which do well when rare, and change the predators instead.
#
# 1. **They can live without our prey.** On their other food they grow logistically, at the rate $g$ when they are few, up to a capacity $L$. That replaces $-cy$ by $gy\,(1 - y/L)$.
# 2. **Our prey are a bonus**, which still brings them $+dxy$.
#
# Such a predator is a **generalist**.
#
# $$
# x' = ax\left(1 - \frac{x}{K}\right) - bxy, \qquad y' = gy\left(1 - \frac{y}{L}\right) + dxy .
# $$
#
# | Parameter | Meaning | Unit | Our value |
# |---|---|---|---|
# | $g$ | growth rate of rare predators on the other food | per year | 0.5 |
# | $L$ | predators that the other food supports | units of predators | 2 |
#
# The rest are as in lesson 3: $a = 0.8$, $K = 10$ and $b = d = 0.2$.
#
# **Predict.** Which can wipe out the prey: predators that profit much more from each kill (a larger $d$), or more of a food that the prey never touch (a larger $L$)? Take `d` to the top of its range, press **Reset**, and then do the same with `L`.

# %%
generalist = pp.Flow(
    "x' = a*x*(1 - x/K) - b*x*y",
    "y' = g*y*(1 - y/L) + d*x*y",
    params={"a": 0.8, "K": 10, "b": 0.2, "d": 0.2, "g": 0.5, "L": 2},
    labels={"x": "prey", "y": "predators", "d": "predator gain", "L": "other food"},
)
pp.explore(
    generalist,
    sliders={"d": (0.05, 1, 0.05), "L": (0.5, 6, 0.1)},
    starts=[(2, 1)],
    xlim=(0, 10.5),
    ylim=(0, 10),
    until=40,
)

# %% [markdown]
# **Explorer 5.** The predators' nullcline is now the slanted line $y = L\,(1 + dx/g)$. Watch where it meets the vertical axis, and where the prey's nullcline does.
#
# <details><summary>Answer</summary>
#
# Only the other food. A larger $d$ steepens the dashed line, and the prey settle lower, at 0.45 for $d = 1$. But the line pivots on $(0, L)$, so the nullclines still cross. A larger $L$ lifts it. From $L = 4$ on they no longer cross inside the quadrant, and the orbit ends at $(0, L)$, with no prey.
#
# </details>
#
# **On paper.** Find the eigenvalues at $(0, L)$, and the prey's level at coexistence. When can a few prey grow among the predators?
#
# <details><summary>Answer</summary>
#
# $$
# J(0, L) = \begin{pmatrix} a - bL & 0 \\ dL & -g \end{pmatrix}, \qquad x^* = \frac{gK\,(a - bL)}{ag + bdKL} .
# $$
#
# The eigenvalues are $a - bL$ and $-g$. Rare prey grow if $a > bL$, which is also just when $x^*$ is positive. At coexistence the trace is $-ax^*/K - gy^*/L < 0$, and the determinant is $x^*y^*\,(ag/(KL) + bd) > 0$. So coexistence is stable whenever it exists.
#
# </details>

# %%
L = sp.Symbol("L")
print("At (0, L):  J =", generalist.symbolic_jacobian.subs({x: 0, y: L}).tolist())
per_head = [sp.cancel(rate / z) for rate, z in zip(generalist.equations, [x, y])]
print("x* =", sp.factor(sp.solve(per_head, [x, y])[x]))

# %% [markdown]
# **A generalist wipes out logistic prey when $a < bL$**: when the predators that the other food supports kill faster than even uncrowded prey can breed. Neither $K$ nor $d$ is in that condition, since neither matters when the prey are rare.
#
# This time we can prove it for every start with predators. The prey only ever help them, so $y' \ge gy\,(1 - y/L)$. Choose a level $y_1$ between $a/b$ and $L$. Logistic growth alone would carry the predators past $y_1$, and keep them there. From then on $x'/x \le a - by_1 < 0$, and the prey fall exponentially to zero.

# %%
result = pp.bifurcations(generalist, "L", (0.5, 6))
fig, axes = plt.subplots(1, 2, figsize=(10, 4.4), layout="constrained")
pp.bifurcation_diagram(result, ax=axes[0], variable="x")
pp.bifurcation_diagram(result, ax=axes[1], variable="y")
plt.show()
print(result)

# %% [markdown]
# **Figure 8.** Follow the solid line. As the other food increases, the prey decline steadily, and reach zero in a transcritical bifurcation at $L = a/b = 4$. The predators only gain.
#
# Something like this happened to the island foxes. Feral pigs, brought to the islands by people, fed the eagles, so the eagles did not starve as the foxes grew rare. So more pigs meant fewer foxes, as if the two competed for food. Harm that passes through a shared predator is called **apparent competition**. Both eagles and pigs were removed, foxes were bred in captivity and released, and they came back.
#
# ### Predators that find every last prey
#
# One assumption is left. The term $bxy$ describes animals that bump into each other by chance, so prey that are thin on the ground are rarely found. But some predators track their prey down however scarce they are, and what limits each one's catch is having to share. Its meals then depend on the prey *per predator*, $x/y$. We take lesson 5's curve $wx/(D + x)$, and put $x/y$ in place of $x$. This is a **ratio-dependent** response:
#
# $$
# x' = ax\left(1 - \frac{x}{K}\right) - \frac{wxy}{Dy + x}, \qquad y' = -cy + \frac{ewxy}{Dy + x} .
# $$
#
# As in lesson 5, $w$ is a predator's top kill rate and $e$ its efficiency. It kills at half that rate when there are $D$ prey for each predator. We take $w = 1.5$, $e = 0.4$ and $D = 1$, with lesson 3's $a = 0.8$, $K = 10$ and $c = 0.4$. Rare prey do well when left alone, and the predators starve without them, so our first two assumptions both hold.
#
# **Predict.** Start with 2 units of prey and 10 of predators. In lesson 3's model, the prey crash, the predators starve, and the prey come back. The predators will starve here too. Will that save the prey?

# %%
sharing = pp.Flow(
    "x' = a*x*(1 - x/K) - w*x*y/(D*y + x)",
    "y' = -c*y + e*w*x*y/(D*y + x)",
    params={"a": 0.8, "K": 10, "w": 1.5, "D": 1, "e": 0.4, "c": 0.4},
)
flows = {"meeting at random (lesson 3)": pp.models.logistic(), "ratio-dependent": sharing}
fig, axes = plt.subplots(1, 2, figsize=(10, 3.8), sharey=True, layout="constrained")
for ax, (title, flow) in zip(axes, flows.items()):
    run = pp.simulate(flow, (2, 10), until=20)
    ax.semilogy(run.t, run["x"], label="prey", **pp.PREY)
    ax.semilogy(run.t, run["y"], label="predators", **pp.PREDATOR)
    ax.set(title=title, xlabel="time t (years)", xticks=range(0, 21, 5))
axes[0].set_ylabel("population")
axes[0].legend(loc="lower left")
plt.show()

# %% [markdown]
# **Figure 9.** The same start in both models, on a logarithmic scale. Left: once the predators have thinned out, the prey recover. Right: the predators starve too, but the prey fall even faster, and both head for zero.
#
# **On paper.** Write the risk to each prey in terms of the ratio $z = x/y$. Then use $z'/z = x'/x - y'/y$ to show that once $z$ is small enough, it can only fall. How small, for our values?
#
# <details><summary>Answer</summary>
#
# The risk is $w/(D + z)$. Halve both species, and it stays the same, where the risk $by$ would have halved. Crowding can only harm the prey, and meals can only help the predators, so
#
# $$
# \frac{x'}{x} \le a - \frac{w}{D + z}, \qquad \frac{z'}{z} \le a + c - \frac{w}{D + z} .
# $$
#
# The second bound is negative when $z < w/(a + c) - D$, which for us is $z < 1/4$. Then $z$ falls, which only raises the risk, so $z$ goes on falling. From then on $x'/x < -c$, and the prey fall exponentially to zero. Our start had $z = 1/5$.
#
# </details>
#
# So starving predators save their prey only if *fewer predators mean less danger*. Here the few that are left close in on the few prey that are left. With our values, predators that ever outnumber their prey by more than four to one are sure to wipe them out, and then die themselves. Fewer can be enough: the start $(1, 2)$ is doomed too. But a kinder one, such as $(8, 1)$, still leads to coexistence.
#
# ### What the models get right, and wrong
#
# We now have three ways to lose a prey, and they call for different rescues.
#
# | | Minimum viable population | Generalist predator | Ratio-dependent predator |
# |---|---|---|---|
# | What fails | rare prey do badly | predators don't starve | a few predators are as deadly as many |
# | The predators | die out too | remain | die out too |
# | Does the start matter? | yes, there can be two basins | no, if both are present | yes, with our values |
# | To rescue the last few prey | add enough to cross the separatrix | bring $L$ below $a/b$ | raise the number of prey per predator |
#
# All three models are sketches. A real threshold is hard to measure, because it shows itself only when there are few animals left to count. Our generalist never gets full, never uses up its other food, and never changes its diet. On the islands, one pair of eagles turned to eating more foxes once the pigs were gone. Our ratio-dependent predator finds the last prey in a vast forest as easily as in a cage, which no real one could. And in all three the prey only *tend* to zero. The death of the last animal is a matter of chance, which lesson 9 takes up.
#
# ## Summary
#
# - In lesson 3 the prey always recover for three reasons: they do well when rare, their predators starve without them, and the two meet in proportion to $xy$. Drop any one of these, and predation can end them.
# - A minimum viable population makes extinction stable. A separatrix divides the basins, and you find it by running time backward from a saddle.
# - As $c/d$ falls below $(A + K)/2$, a stable cycle is born. It grows into a heteroclinic loop, beyond which both species collapse. No eigenvalue signals that.
# - A threshold without the factor $x$ makes negative prey. That model's Hopf bifurcation, at $c/d = \sqrt{AK}$, is subcritical: an unstable cycle bounds the stable state's basin.
# - A generalist predator wipes out logistic prey when $a < bL$.
# - A ratio-dependent predator can wipe them out even as it starves, because the risk to each prey does not fall when both species grow rare.
#
# **Exercises:** [the set for this lesson](../exercises/07_thresholds.ipynb) checks your answers, and tells you what went wrong.
#
# **Next:** [8. Fitting](08_fitting.ipynb), where we stop making up the parameters, and ask real counts for them.
#
# ## Further reading
#
# - F. Courchamp, L. Berec and J. Gascoigne (2008), *Allee Effects in Ecology and Conservation*, Oxford University Press.
# - G. A. K. van Voorn, L. Hemerik, M. P. Boer and B. W. Kooi (2007), "Heteroclinic orbits indicate overexploitation in predator–prey systems with a strong Allee effect", *Mathematical Biosciences* 209. The collapse of Part 1, in depth.
# - R. D. Holt (1977), "Predation, apparent competition, and the structure of prey communities", *Theoretical Population Biology* 12.
# - G. W. Roemer, C. J. Donlan and F. Courchamp (2002), "Golden eagles, feral pigs, and insular carnivores: how exotic species turn native predators into prey", *Proceedings of the National Academy of Sciences* 99.
# - P. W. Collins, B. C. Latta and G. W. Roemer (2009), "Does the order of invasive species removal matter? The case of the eagle and the pig", *PLoS ONE* 4. What the eagles ate once the pigs were gone.
