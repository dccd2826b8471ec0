# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 4. Competition: what if the predators get in each other's way?
#
# Wolves defend territories, and many owls need a hole to nest in. However much prey there is, a crowded predator does worse than a lonely one, and none of our models has allowed for that. Can such quarrels doom a predator that would otherwise survive? And when the rival is another species, living on the same food, is there room for both?
#
# After this lesson you can:
#
# - add competition to a model, and read its effect from the nullclines;
# - decide stability with the Routh–Hurwitz test, without finding an eigenvalue;
# - rule out cycles with Dulac's criterion;
# - predict the outcome between two competitors by asking which can invade (part 2);
# - judge how far a famous experiment supports that prediction (part 2).
#
# **Time:** two parts of about 75 minutes. Part 1 stands by itself, and part 2 is optional. You need [lesson 3](03_logistic.ipynb).

# %%
import matplotlib.pyplot as plt
import numpy as np
import sympy as sp

import predprey_lib as pp

# %% [markdown]
# ## Part 1: predators against each other
#
# ### One new assumption
#
# As before, $x$ is the prey and $y$ the predators. We keep three assumptions from lesson 3, and add a fourth.
#
# 1. **The prey have limited food.** Alone, they grow logistically toward a capacity $K$. That puts $ax(1 - x/K)$ into $x'$.
# 2. **The predators have one food.** Without it, each dies at the rate $c$. That puts $-cy$ into $y'$.
# 3. **Prey and predators meet at random.** The meetings cost the prey $-bxy$, and bring the predators $+dxy$.
# 4. **Predators harm each other.** Each one's death rate rises in proportion to the number of its rivals, from $c$ to $c + my$. There are $y$ of them to suffer it, so that puts $-my^2$ into $y'$.
#
# $$
# x' = ax\left(1 - \frac{x}{K}\right) - bxy, \qquad y' = -cy + dxy - my^2 .
# $$
#
# Predators have competed indirectly since lesson 1, because a hare that one eats is lost to the rest. The new term is the *direct* harm, which would remain even if the prey were held fixed.
#
# | Parameter | Meaning | Unit | Our value |
# |---|---|---|---|
# | $a$ | growth rate of scarce prey with no predators | per year | 0.3 |
# | $K$ | carrying capacity of the prey | units of prey | 5 |
# | $b$ | risk that one predator poses to each prey | per year, per unit of predators | 0.2 |
# | $c$ | death rate of scarce predators with no prey | per year | 0.3 |
# | $d$ | boost that prey give to each predator's growth | per year, per unit of prey | 0.2 |
# | $m$ | harm that rivals do to each predator | per year, per unit of predators | 0.2 |
#
# All six are positive, and setting $m = 0$ brings back lesson 3. The values are round numbers for learning, and a unit is a large batch of animals.

# %%
model = pp.models.competition()
model

# %% [markdown]
# ### A nullcline tilts
#
# **On paper.** Factor both equations, and draw the nullclines for our values. Which line differs from lesson 3's? Put an arrow in each region of the quadrant.
#
# <details><summary>Answer</summary>
#
# $x' = 0$ on $x = 0$ and on the falling line $y = \dfrac{a}{b}\left(1 - \dfrac{x}{K}\right)$, as before. The prey increase below that line.
#
# $y' = y\,(dx - c - my)$ is zero on $y = 0$ and on $y = \dfrac{dx - c}{m}$. The predators increase to the right of that line. In lesson 3 it was the vertical $x = c/d$. It still has its foot there, but now it leans to the right: the more predators there are, the more prey each needs to break even.
#
# Going counterclockwise around the crossing, from the region below it, the arrows are ↗, ↖, ↙ and ↘.
#
# </details>
#
# **Predict.** With $m = 0$ these predators survive, since $dK > c$. Now let them quarrel more and more. Do the prey gain or lose? Do the swings fade sooner, or last longer? And is there a value of $m$ at which the predators die out? Write down three guesses, then drag `m` from 0 to 2.

# %%
pp.explore(
    model.with_params(m=0),
    sliders={"m": (0, 2, 0.05)},
    starts=[(3, 1)],
    xlim=(0, 5.5),
    ylim=(0, 2.2),
    until=80,
)

# %% [markdown]
# **Explorer 1.** The predators' dashed nullcline swings about its foot at $x = c/d = 1.5$, and the equilibrium slides along the prey's nullcline.
#
# <details><summary>Answer</summary>
#
# The prey gain, from 1.5 at $m = 0$ to about 4.1 at $m = 2$. The swings fade much sooner. The predators fall from 1.05 to about 0.26, but **no value of $m$ removes them**: however far the dashed line leans, it still crosses the solid one above the axis.
#
# Crowding hurts only when there is a crowd. As predators become rare, the harm $my$ to each one vanishes, and they recover.
#
# </details>
#
# One slider and one start are not a proof. Let's find out what holds for all values of the parameters.
#
# ### Four equilibria, one of them impossible
#
# **On paper.** An equilibrium lies on one of the prey's two lines and on one of the predators' two. Solve all four pairs. Which solutions could be populations?
#
# <details><summary>Answer</summary>
#
# Three are quick: $(0, 0)$, $(K, 0)$ and $(0, -c/m)$. The last has a negative number of predators. It solves the equations, but it has no meaning for animals, and we discard it.
#
# For the fourth, solve $\dfrac{a}{K}x + by = a$ together with $dx - my = c$:
#
# $$
# x^* = \frac{K\,(ma + bc)}{bdK + ma}, \qquad y^* = \frac{a\,(dK - c)}{bdK + ma}.
# $$
#
# $x^*$ is always positive, and $y^*$ is positive exactly when $dK > c$. With $m = 0$ we get $x^* = c/d$, as we should.
#
# </details>

# %%
x, y, a, K, b, c, d, m = sp.symbols("x y a K b c d m")
points = sp.solve(model.equations, [x, y])
sp.Matrix(sorted(points, key=sp.count_ops)).applyfunc(sp.factor)  # simplest first, and factored

# %% [markdown]
# Each row is one equilibrium. Here they are in the plane, with the lines carried on below the axis.

# %%
prey = np.array([0, 6])
fig, ax = plt.subplots(figsize=(6.5, 4.5), layout="constrained")
ax.axhspan(-2, 0, color="0.92")
ax.plot(prey, 0.3 / 0.2 * (1 - prey / 5), label="x′ = 0", **pp.PREY)
ax.plot(prey, (0.2 * prey - 0.3) / 0.2, label="y′ = 0", **pp.PREDATOR)
ax.axvline(0, **pp.PREY)
ax.axhline(0, **pp.PREDATOR)
marks = {"(0, 0)": (0, 0), "(K, 0)": (5, 0), "(0, −c/m)": (0, -1.5), "(x*, y*)": (2.31, 0.81)}
for name, point in marks.items():
    ax.plot(*point, "o", color="black")
    ax.annotate(name, point, xytext=(22, 4), textcoords="offset points")
ax.set(xlabel="prey x", ylabel="predators y", xlim=(-0.3, 6), ylim=(-2, 2))
ax.legend(loc="upper right")
plt.show()

# %% [markdown]
# **Figure 1.** An equilibrium is a crossing of a solid line with a dashed one. The one in the gray zone is not a population, and no orbit from above can reach it, because the axes are invariant. The two slanted lines cross above the axis only if the dashed one has its foot, $c/d$, to the left of $K$.
#
# So **coexistence needs $dK > c$**. That is lesson 3's threshold, with no $m$ in it.
#
# ### Can a few predators invade?
#
# **On paper.** Find the Jacobian $J$. Evaluate it at $(0, 0)$ and at $(K, 0)$, and classify both.
#
# <details><summary>Answer</summary>
#
# $$
# J = \begin{pmatrix} a - 2ax/K - by & -bx \\ dy & dx - c - 2my \end{pmatrix},
# \qquad
# J(0, 0) = \begin{pmatrix} a & 0 \\ 0 & -c \end{pmatrix},
# \qquad
# J(K, 0) = \begin{pmatrix} -a & -bK \\ 0 & dK - c \end{pmatrix}.
# $$
#
# The eigenvalues of a triangular matrix are on its diagonal. The origin has $a$ and $-c$, so it is a saddle. $(K, 0)$ has $-a$ and $dK - c$. It is a stable node when $dK < c$, and a saddle when $dK > c$. At $dK = c$ an eigenvalue is zero, and linearization decides nothing.
#
# If you found $a + bc/m$ and $c$, you substituted the wrong point, $(0, -c/m)$. A quick check catches that slip: with no predators present, their crowding $m$ cannot matter.
#
# </details>

# %%
J = model.symbolic_jacobian
J.subs({x: K, y: 0})

# %% [markdown]
# The entry $dK - c$ is the growth rate of each predator among a few newcomers, with the prey at capacity. If it is negative, they fail. If it is positive, they invade, and that is just when the coexistence point exists.
#
# ### Stability without eigenvalues
#
# Is coexistence stable? The usual recipe is to put $(x^*, y^*)$ into $J$ and find the eigenvalues. SymPy will oblige. Here is one of the two:

# %%
bottom = b * d * K + m * a
coexistence = {x: K * (m * a + b * c) / bottom, y: a * (d * K - c) / bottom}
J_star = J.subs(coexistence).applyfunc(sp.factor)
trace, determinant = sp.together(J_star.trace()), sp.factor(J_star.det())
trace / 2 + sp.sqrt(sp.factor(trace**2 - 4 * determinant)) / 2

# %% [markdown]
# Is its real part negative, for every choice of six parameters? The formula is correct, and almost no help. But we never wanted the eigenvalues, only the signs of their real parts, and there is a shorter way to those.
#
# The eigenvalues of a $2 \times 2$ matrix are the roots of
#
# $$
# \lambda^2 + A_1\lambda + A_2 = 0, \qquad \text{where } A_1 = -\operatorname{tr} J \text{ and } A_2 = \det J .
# $$
#
# (Many books call these coefficients $a_1$ and $a_2$. We save those names for part 2.)
#
# > **The Routh–Hurwitz test.** Both roots have negative real parts exactly when $A_1 > 0$ and $A_2 > 0$. This is the [primer](primer_linear_systems.ipynb)'s rule in other words: a negative trace and a positive determinant.
#
# **On paper.** Prove it. Multiply out $(\lambda - \lambda_1)(\lambda - \lambda_2)$, and treat real and complex roots separately.
#
# <details><summary>Answer</summary>
#
# Comparing coefficients gives $\lambda_1 + \lambda_2 = -A_1$ and $\lambda_1\lambda_2 = A_2$.
#
# Two real roots are both negative exactly when their product is positive, so that they share a sign, and their sum is negative.
#
# A complex pair has the product $|\lambda_1|^2$, which is always positive, and its sum is twice the common real part. So that real part is negative exactly when $A_1 > 0$.
#
# </details>
#
# Mind the sign. It is the *trace* that must be negative, so the *coefficient* $A_1$ must be positive. If in doubt, try $(\lambda + 1)(\lambda + 2) = \lambda^2 + 3\lambda + 2$, whose roots are plainly negative.
#
# A second trick saves even more work: don't substitute the formulas for $x^*$ and $y^*$. Use the equations that they satisfy.
#
# **On paper.** At coexistence, $a - ax^*/K - by^* = 0$ and $dx^* - c - my^* = 0$. Use these to simplify the diagonal of $J$. Then apply the test.
#
# <details><summary>Answer</summary>
#
# Each diagonal entry is one of those zeros, plus one more term:
#
# $$
# J(x^*, y^*) = \begin{pmatrix} -ax^*/K & -bx^* \\ dy^* & -my^* \end{pmatrix},
# \qquad
# A_1 = \frac{ax^*}{K} + my^*, \qquad A_2 = \left(\frac{am}{K} + bd\right)x^*y^* .
# $$
#
# Both coefficients are positive whenever $x^*$ and $y^*$ are.
#
# </details>
#
# SymPy confirms that the short matrix and the long one differ by nothing.

# %%
J_short = sp.Matrix([[-a * x / K, -b * x], [d * y, -m * y]])
sp.simplify(J_short.subs(coexistence) - J_star)

# %% [markdown]
# So **coexistence is stable whenever it exists**. The short matrix also shows why. Its diagonal holds each species' brake on itself. In lesson 1 there was no brake, and the trace was zero. Lesson 3 gave the prey one, and now the predators have one too.
#
# ### The two outcomes
#
# We start two forests from $(3, 1)$. One has our usual values. In the other, the predators die faster and gain less from their prey: $c = 0.6$ and $d = 0.1$.
#
# **On paper.** Where does each settle? For the one with coexistence, find $A_1$ and $A_2$, and decide whether it is a node or a spiral.
#
# <details><summary>Answer</summary>
#
# The weak predators have $dK = 0.5 < 0.6$, so we expect $(5, 0)$, whose eigenvalues are $-0.3$ and $-0.1$.
#
# The usual ones have $dK = 1 > 0.3$, so we expect $(x^*, y^*) = (30/13, 21/26) \approx (2.308, 0.808)$. There $A_1 = 0.3$ and $A_2 \approx 0.0969$. Since $A_1^2 < 4A_2$ the roots are complex, $-0.15 \pm 0.273i$, and it is a spiral.
#
# </details>

# %%
forests = {"c = 0.6, d = 0.1": model.with_params(c=0.6, d=0.1), "c = 0.3, d = 0.2": model}
fig, axes = plt.subplots(1, 2, figsize=(10, 5), layout="constrained")
for ax, (name, forest) in zip(axes, forests.items()):
    pp.phase_plane(forest, starts=[(3, 1)], xlim=(0, 7.5), ylim=(0, 1.6), until=100, ax=ax)
    ax.set_title(name)
plt.show()

# %% [markdown]
# **Figure 2.** On the left, the foot of the predators' nullcline, $c/d = 6$, lies beyond $K = 5$, and the predators die out. On the right the slanted lines cross, and the orbit spirals in, so quickly that only half a turn shows.
#
# The library agrees with the work on paper. It leaves out equilibria with negative populations.

# %%
pp.equilibria(forests["c = 0.6, d = 0.1"])

# %%
pp.equilibria(model)

# %% [markdown]
# How much does the second brake add? A spiral shrinks like $e^{-A_1 t/2}$, so its swings halve in the time $2 \ln 2 / A_1$.

# %%
for crowding in [0, 0.2, 1]:
    forest = model.with_params(m=crowding)
    point = pp.equilibria(forest)[1].point  # the middle row of the table
    A1 = -np.trace(forest.jacobian(point))
    print(f"m = {crowding:<4} A1 = {A1:.3f}, swings halve in {2 * np.log(2) / A1:4.1f} years")

# %% [markdown]
# Without crowding, it takes over 15 years for the swings after a disturbance to halve. With our $m = 0.2$ it takes under 5.
#
# ### Who gains from more food?
#
# **Predict.** In lesson 1 a manager fed the hares, and got only more lynx. She tries again here, and doubles the prey's growth rate $a$ from 0.3 to 0.6. Which species gains at equilibrium: the prey, the predators or both? Decide for $m = 0$ and for $m = 0.2$, then try each.

# %%
pp.explore(
    model,
    sliders={"a": (0.1, 0.8, 0.05), "m": (0, 0.5, 0.05)},
    starts=[(3, 1)],
    xlim=(0, 5.5),
    ylim=(0, 4.5),
    until=80,
)

# %% [markdown]
# **Explorer 2.** Raising $a$ steepens the prey's nullcline. The equilibrium's coordinates are written under the picture.
#
# <details><summary>Answer</summary>
#
# The equilibrium climbs along the predators' nullcline, which for $m = 0$ is vertical. The prey stay at 1.5, and the predators double from 1.05 to 2.1.
#
# With $m = 0.2$ both gain: the equilibrium moves from $(2.31, 0.81)$ to $(2.81, 1.31)$. The extra predators get in each other's way, so they need more prey to break even.
#
# The rule that the predators' equation alone fixes the number of prey was a consequence of a vertical nullcline. It does not survive the tilt.
#
# </details>
#
# ### Could there be a cycle farther out?
#
# The Jacobian sees only the neighborhood of an equilibrium. A large closed orbit could still surround a stable spiral, and trying a thousand starts would not prove that there is none. We need an argument about the whole quadrant.
#
# Think of the velocities $(f, g) = (x', y')$ as the flow of a fluid over the plane. Their **divergence**, $\partial f/\partial x + \partial g/\partial y$, is the net outflow from a tiny patch, per unit of its area. Add it up over a region, and the flows between neighboring patches cancel, which leaves the outflow across the boundary. This is the divergence theorem, a form of Green's theorem.
#
# Now suppose that the boundary is a closed orbit. The flow runs *along* an orbit, so nothing crosses it, and the divergence inside must add up to zero. That is impossible if it is negative everywhere, or positive everywhere.
#
# Our own divergence is the trace of $J$. With our values that is $0.08x - 0.6y$, which takes both signs. But we are free to multiply both rates by a positive function $B(x, y)$. That changes the length of each arrow and not its direction, so a closed orbit stays a closed orbit.
#
# > **Dulac's criterion.** Take a region with no holes, in which $f$, $g$ and $B$ have continuous derivatives. If $\dfrac{\partial (Bf)}{\partial x} + \dfrac{\partial (Bg)}{\partial y}$ is negative throughout it, or positive throughout it, then no closed orbit lies in the region.
#
# There is no recipe for $B$. For populations, the first one to try is $B = 1/(xy)$, which cancels the factor $x$ in $f$ and the factor $y$ in $g$.
#
# **On paper.** Try it, in the region $x > 0$, $y > 0$. What would the same calculation give for lesson 1's model?
#
# <details><summary>Answer</summary>
#
# $$
# Bf = \frac{a}{y}\left(1 - \frac{x}{K}\right) - b, \qquad Bg = d - \frac{c + my}{x},
# \qquad
# \frac{\partial (Bf)}{\partial x} + \frac{\partial (Bg)}{\partial y} = -\frac{a}{Ky} - \frac{m}{x} < 0 .
# $$
#
# These are the two brakes again. Lesson 1's model has neither, so it gives exactly zero, and the criterion is silent. It had better be, since that model is full of closed orbits.
#
# </details>

# %%
f, g = model.equations
sp.expand((f / (x * y)).diff(x) + (g / (x * y)).diff(y))

# %% [markdown]
# That is negative wherever both species are present. No orbit can cross an axis, and an orbit along an axis cannot turn back. So **this model has no cycles, whatever its parameters**. The proof works with $m = 0$ too, so it covers lesson 3.
#
# ### What it means for animals
#
# Quarrels cannot doom these predators. Food alone decides whether they persist, through $dK > c$. Crowding decides how many there are: it leaves fewer predators and more prey.
#
# The model has limits. Its rivals shorten each other's lives, but never spoil each other's hunting, which would change the term $bxy$ as well. And a very large $m$ leaves so few predators that bad luck could finish them, which no differential equation will show. Above all, we have proved that this model *cannot* produce lasting cycles like those of the hare and the lynx. Something else is missing, and [lesson 5](05_holling_tanner.ipynb) supplies one candidate.
#
# ### Does every orbit settle? (further)
#
# Ruling out cycles is not quite the same as showing where every orbit goes. For $dK > c$, the Lyapunov function from the end of lesson 3 does that:
#
# $$
# V(x, y) = d\,(x - x^* \ln x) + b\,(y - y^* \ln y).
# $$
#
# It is a bowl, with its lowest point at $(x^*, y^*)$ and walls that rise without bound toward the axes and toward infinity.
#
# **On paper.** Write the model as $x'/x = -\frac{a}{K}(x - x^*) - b\,(y - y^*)$ and $y'/y = d\,(x - x^*) - m\,(y - y^*)$, and find $V'$ along an orbit.
#
# <details><summary>Answer</summary>
#
# $V' = d\,(x - x^*)\,x'/x + b\,(y - y^*)\,y'/y$. The mixed terms cancel, which leaves
#
# $$
# V' = -\frac{ad}{K}\,(x - x^*)^2 - bm\,(y - y^*)^2 .
# $$
#
# This is negative everywhere but at the equilibrium. So every orbit with both species present runs downhill in the bowl, and can level off only at the bottom. By Lyapunov's theorem, which we quote without proof, they all tend to $(x^*, y^*)$.
#
# </details>
#
# ## Part 2: two species, one resource
#
# This part is optional: if you stop here, read the first four points of the summary at the end. If you are starting here, first choose **Run ▸ Run All Above Selected Cell**.
#
# ### Gause's test tubes
#
# In the early 1930s, G. F. Gause grew two species of *Paramecium*, a single-celled swimmer, on the same food. He kept each alone, and he kept both together. Neither eats the other.

# %%
gause = pp.data.load("gause_competition").dropna()  # day 1 has no counts
fig, axes = plt.subplots(1, 2, figsize=(10, 3.8), sharey=True, layout="constrained")
for ax, name in zip(axes, ["aurelia", "caudatum"]):
    ax.plot(gause[f"{name}_alone"], "o:", color="gray", fillstyle="none", label="alone")
    ax.plot(gause[f"{name}_mixed"], "s-", color="black", markersize=4, label="mixed")
    ax.set(title=f"P. {name}", xlabel="day", ylabel="individuals counted")
    ax.legend()
plt.show()

# %% [markdown]
# **Figure 3.** Alone, each species levels off. Together, both end up lower, and *caudatum* declines after day 8. The counts are means of replicate cultures.
#
# Is *caudatum* on its way out, or on its way to a lower level? The record stops on day 25. A model may help us to see beyond it.
#
# ### From assumptions to equations
#
# Let $N_1$ and $N_2$ be the numbers of the two species.
#
# 1. **Alone, each grows logistically**, with its own rate and capacity. For species 1 that gives $a_1N_1(1 - N_1/K_1)$.
# 2. **A rival uses up some of the same room.** To species 1, each member of species 2 counts as $\alpha_{12}$ of its own kind. So the crowd that it feels is $N_1 + \alpha_{12}N_2$, in place of $N_1$. In the same way, species 2 feels $N_2 + \alpha_{21}N_1$.
#
# This is the **Lotka–Volterra competition model**:
#
# $$
# N_1' = a_1N_1\left(1 - \frac{N_1 + \alpha_{12}N_2}{K_1}\right), \qquad
# N_2' = a_2N_2\left(1 - \frac{N_2 + \alpha_{21}N_1}{K_2}\right).
# $$
#
# | Parameter | Meaning | Unit | Our value |
# |---|---|---|---|
# | $a_1$, $a_2$ | growth rates when both species are scarce | per day | 1 |
# | $K_1$, $K_2$ | capacities, each species alone | units of that species | 1 |
# | $\alpha_{12}$ | effect *on* species 1 *of* species 2 | units of species 1 per unit of species 2 | 0.5 |
# | $\alpha_{21}$ | effect *on* species 2 *of* species 1 | units of species 2 per unit of species 1 | 0.5 |
#
# We begin with two evenly matched species, and return to Gause's afterward.

# %%
rivals = pp.Flow(
    "N1' = a1*N1*(1 - (N1 + alpha12*N2)/K1)",
    "N2' = a2*N2*(1 - (N2 + alpha21*N1)/K2)",
    params={"a1": 1, "a2": 1, "K1": 1, "K2": 1, "alpha12": 0.5, "alpha21": 0.5},
    labels={"N1": "species", "N2": "species"},
)
rivals

# %% [markdown]
# **Predict.** Species 2 has a small head start. With both $\alpha = 0.5$, the two species end up equally common. Now make them fiercer but still perfectly matched, with both $\alpha = 2$. Do they share at a lower level, do both die out, or does something else happen? Move both sliders, then drag the start around the plane.

# %%
pp.explore(
    rivals,
    sliders={"alpha12": (0.2, 2.2, 0.1), "alpha21": (0.2, 2.2, 0.1)},
    starts=[(0.1, 0.12)],
    xlim=(0, 1.3),
    ylim=(0, 1.3),
    until=30,
)

# %% [markdown]
# **Explorer 3.** There are no prey or predators here: solid blue now stands for species 1, and dashed orange for species 2.
#
# <details><summary>Answer</summary>
#
# Something else: one species takes everything. There is still an equilibrium at which they share, but it is a saddle. The head start grows until species 2 is alone. Start on the other side of the diagonal, and species 1 wins.
#
# </details>
#
# ### Who can invade?
#
# Part 1 turned on one question: can a few newcomers grow? Ask it here of each species in turn.
#
# **On paper.** Species 2 is alone at its capacity, and a few of species 1 arrive. Find their growth rate per head, $N_1'/N_1$. When is it positive? Then swap the roles.
#
# <details><summary>Answer</summary>
#
# At $(0, K_2)$ it is $a_1(1 - \alpha_{12}K_2/K_1)$. At $(K_1, 0)$, species 2's is $a_2(1 - \alpha_{21}K_1/K_2)$. Each is positive when the residents, counted in the newcomer's own units, fill less than the newcomer's capacity.
#
# </details>
#
# The growth rate of the newcomer is one of the eigenvalues at the resident's equilibrium, as it was in part 1:

# %%
N1, N2, K2 = sp.symbols("N1 N2 K2")
rivals.symbolic_jacobian.subs({N1: 0, N2: K2})

# %% [markdown]
# The other eigenvalue, $-a_2$, is negative. So a resident is a saddle if it can be invaded, and a stable node if the newcomers decline.
#
# $$
# \text{Species 1 can invade when } \alpha_{12} < \frac{K_1}{K_2}. \qquad
# \text{Species 2 can invade when } \alpha_{21} < \frac{K_2}{K_1}.
# $$
#
# Two questions, each answered yes or no, make four cases. (We leave out exact ties.) You can see them in the nullclines. Besides the axes, each species has one line, and grows below it. Species 1's runs from $(K_1, 0)$ to $(0, K_1/\alpha_{12})$, and species 2's from $(K_2/\alpha_{21}, 0)$ to $(0, K_2)$. A species can invade when its line passes *outside* the resident's equilibrium.
#
# **On paper.** Sketch the four ways to arrange the two lines, put an arrow in each region, and mark where orbits end. Then compare with the figure.

# %%
cases = {
    "Only 1 can invade": (0.5, 2),
    "Only 2 can invade": (2, 0.5),
    "Both can invade": (0.5, 0.5),
    "Neither can invade": (2, 2),
}
starts = [(0.1, 0.2), (0.2, 0.1), (1.2, 1.9), (1.9, 1.2)]
layers = ["nullclines", "equilibria", "signs"]
fig, axes = plt.subplots(2, 2, figsize=(10, 10.5), layout="constrained")
for ax, (name, (alpha12, alpha21)) in zip(axes.flat, cases.items()):
    case = rivals.with_params(alpha12=alpha12, alpha21=alpha21)
    pp.phase_plane(case, starts, layers, xlim=(0, 2.1), ylim=(0, 2.1), until=40, ax=ax)
    ax.set_title(f"{name}: α₁₂ = {alpha12}, α₂₁ = {alpha21}")
plt.show()

# %% [markdown]
# **Figure 4.** Each tinted region has its arrow, as in your sketches, and filled squares are the stable nodes. In the top row the slanted lines do not cross, and the species with the outer line wins. In the bottom row they cross, at a stable node on the left and at a saddle on the right.
#
# | Can 1 invade? | Can 2 invade? | Outcome, when both are present at the start |
# |---|---|---|
# | yes | no | species 1 excludes species 2 |
# | no | yes | species 2 excludes species 1 |
# | yes | yes | they coexist |
# | no | no | one excludes the other, and the start decides which |
#
# We have read these outcomes from the figure. The tools of part 1 confirm the type of each crossing, and that no orbit cycles.
#
# **On paper.** Find the crossing $(N_1^*, N_2^*)$. Simplify the Jacobian there with the equations that it satisfies, and apply the Routh–Hurwitz test. Then rule out cycles with $B = 1/(N_1N_2)$.
#
# <details><summary>Answer</summary>
#
# $$
# N_1^* = \frac{K_1 - \alpha_{12}K_2}{1 - \alpha_{12}\alpha_{21}}, \qquad
# N_2^* = \frac{K_2 - \alpha_{21}K_1}{1 - \alpha_{12}\alpha_{21}}, \qquad
# J = -\begin{pmatrix} a_1N_1^*/K_1 & \alpha_{12}\,a_1N_1^*/K_1 \\ \alpha_{21}\,a_2N_2^*/K_2 & a_2N_2^*/K_2 \end{pmatrix}.
# $$
#
# When both populations are positive, the trace is negative, and
#
# $$
# \det J = \frac{a_1a_2N_1^*N_2^*}{K_1K_2}\,(1 - \alpha_{12}\alpha_{21}).
# $$
#
# If both species can invade, multiplying the two conditions gives $\alpha_{12}\alpha_{21} < 1$, so the crossing is stable. If neither can, then $\alpha_{12}\alpha_{21} > 1$ and the determinant is negative: a saddle.
#
# Dulac's divergence is $-\dfrac{a_1}{K_1N_2} - \dfrac{a_2}{K_2N_1} < 0$, so there are no cycles in any of the four cases.
#
# </details>
#
# Here are the equilibria with both $\alpha = 0.5$, and then with both $\alpha = 2$. The crossing is a stable node at $(2/3, 2/3)$ in the first table, and a saddle at $(1/3, 1/3)$ in the second.

# %%
pp.equilibria(rivals)

# %%
fierce = rivals.with_params(alpha12=2, alpha21=2)
pp.equilibria(fierce)

# %% [markdown]
# The condition for coexistence has a plain meaning. Write it as $\alpha_{21}/K_2 < 1/K_1$ and $\alpha_{12}/K_1 < 1/K_2$: **each species must hold back its own growth more than it holds back its rival's**. That can happen when they live in somewhat different ways, so that an animal's closest competitors are its own kind.
#
# Suppose instead that both feel crowding only through one shared resource. If one of species 2 uses as much of it as $\alpha_{12}$ of species 1, then $\alpha_{21} = 1/\alpha_{12}$. The lines are parallel, and unless they coincide, the species with the outer one wins. This is the **principle of competitive exclusion**: two species limited by the same single resource cannot coexist at a stable equilibrium.
#
# ### When the start decides
#
# Two orbits run exactly into the saddle, one from each side. Together they form the **separatrix**, the border between the starts from which species 1 wins and those from which species 2 does. For our evenly matched species it is the diagonal, by symmetry.
#
# **Predict.** The growth rates $a_1$ and $a_2$ appear in neither condition for invasion, and they move no nullcline. Can they change who wins? Species 1 starts behind, at $(0.1, 0.15)$, and loses. Decide, then raise `a1` from 1 to 3.

# %%
pp.explore(
    fierce,
    sliders={"a1": (0.5, 3, 0.1)},
    starts=[(0.1, 0.15)],
    xlim=(0, 1.2),
    ylim=(0, 1.2),
    until=30,
)

# %% [markdown]
# **Explorer 4.** The nullclines and the equilibria stand still. Watch the orbit as it passes the saddle.
#
# <details><summary>Answer</summary>
#
# Yes. On the slider, species 1 wins from $a_1 = 1.7$ on. It fills the tube before its rival can, and a resident cannot be invaded. The growth rates don't decide which of the four cases we are in. But in this one they bend the separatrix, and so move some starts from one side of it to the other.
#
# </details>
#
# How do you draw an orbit that runs *into* a saddle? Aiming at it is hopeless, since every error grows. So start beside the saddle and run time backward, by changing the sign of both rates. Then the separatrix leads away from the saddle, and nearby orbits are drawn toward it.

# %%
backward = pp.Flow(
    "N1' = -a1*N1*(1 - N1 - 2*N2)",
    "N2' = -N2*(1 - N2 - 2*N1)",
    params={"a1": 1},
)
fig, ax = plt.subplots(figsize=(5.4, 5), layout="constrained")
for a1, style, until in [(1, "k:", 7.5), (3, "k-", 3.85)]:  # stop once out of the picture
    reversed_model = backward.with_params(a1=a1)
    inner = pp.simulate(reversed_model, (1 / 3 - 1e-4, 1 / 3 - 1e-4), until=20)
    outer = pp.simulate(reversed_model, (1 / 3 + 1e-4, 1 / 3 + 1e-4), until=until)
    ax.plot(inner["N1"], inner["N2"], style, label=f"separatrix for a₁ = {a1}")
    ax.plot(outer["N1"], outer["N2"], style)
ax.plot(1 / 3, 1 / 3, "X", color="black", markerfacecolor="white", markersize=10, label="saddle")
ax.plot(0.1, 0.15, "o", color="gray", label="our start")
ax.text(0.08, 0.48, "species 2 wins")
ax.text(0.4, 0.24, "species 1 wins")
ax.set(xlabel="species 1", ylabel="species 2", xlim=(0, 0.6), ylim=(0, 0.6))
ax.legend(loc="lower right")
plt.show()

# %% [markdown]
# **Figure 5.** Our start lies above the dotted separatrix, but below the solid one. Being faster helps species 1 while the tube is nearly empty. In an overfull tube it hurts, because a larger $a_1$ also means a faster decline.
#
# The starts that lead to one stable equilibrium make up its **basin of attraction**. Is the separatrix really the border between the two basins? Go back to Explorer 4, and under **More** tick **basins**, which runs a grid of starts forward and tints each by its winner. Then tick **separatrices**: the solid green curve is found backward, as ours was, and the dash-dotted orbits leave the saddle. Raise `a1` from 1, and watch the border sweep over our start between 1.6 and 1.7.
#
# ### Back to the test tubes
#
# Let *aurelia* be species 1 and *caudatum* species 2, and count individuals. In [lesson 0](00_one_species.ipynb), the cultures of each species alone gave $a_1 = 0.79$, $K_1 = 543$, $a_2 = 0.66$ and $K_2 = 202.5$.
#
# **On paper.** Find the two thresholds for invasion. What must be true of $\alpha_{12}$ and $\alpha_{21}$ for *aurelia* to win from every start?
#
# <details><summary>Answer</summary>
#
# *Aurelia* must be able to invade, so $\alpha_{12} < K_1/K_2 = 2.68$. And *caudatum* must fail to, so $\alpha_{21} > K_2/K_1 = 0.373$.
#
# </details>
#
# Only the two $\alpha$'s are left to find, and the mixed cultures must supply them. For a trial pair, we run the model from Gause's start of 2 and 2, and list its misses: the model's counts minus the real ones. SciPy's `least_squares` looks for the pair with the smallest sum of squared misses.

# %%
from scipy.optimize import least_squares

tubes = rivals.with_params(a1=0.79, K1=543, a2=0.66, K2=202.5)
counts = gause[["aurelia_mixed", "caudatum_mixed"]].to_numpy()


def misses(alphas):
    trial = tubes.with_params(alpha12=alphas[0], alpha21=alphas[1])
    run = pp.simulate(trial, (2, 2), times=gause.index)
    return (run.states - counts).ravel()  # both columns, as one long list


best = least_squares(misses, [2, 0.5], diff_step=1e-5)  # the answer is best.x
print(f"alpha12 = {best.x[0]:.1f}, alpha21 = {best.x[1]:.2f}")

# %% [markdown]
# So $\alpha_{12}$ is below 2.68 and $\alpha_{21}$ is above 0.373. The best fit says that *aurelia* excludes *caudatum*. But 0.39 is very close to 0.373, and the counts are noisy. A **standard error** estimates how far that noise typically moves a fitted value. The next cell uses the usual formula, which you may take on trust: the error is large when the misses are large, or when they hardly respond to the parameter.

# %%
variance = np.sum(best.fun**2) / (counts.size - 2)
errors = np.sqrt(variance * np.diag(np.linalg.inv(best.jac.T @ best.jac)))
print(f"alpha12 = {best.x[0]:.1f} ± {errors[0]:.1f},    threshold {543 / 202.5:.2f}")
print(f"alpha21 = {best.x[1]:.2f} ± {errors[1]:.2f},  threshold {202.5 / 543:.3f}")

# %% [markdown]
# The threshold for $\alpha_{21}$ is less than one standard error from the estimate. Does so small a difference matter? Compare the best fit with one in which $\alpha_{21} = 0.36$, just on the other side. We fit $\alpha_{12}$ again to suit it.

# %%
fig, (early, late) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
early.plot(gause["aurelia_mixed"], "o", color="gray", fillstyle="none", label="aurelia")
early.plot(gause["caudatum_mixed"], "s", color="gray", markersize=4, label="caudatum")
neighbor = least_squares(lambda alpha: misses([alpha[0], 0.36]), [2], diff_step=1e-5)
for (alpha12, alpha21), style in [(best.x, "k-"), ((neighbor.x[0], 0.36), "k:")]:
    run = pp.simulate(tubes.with_params(alpha12=alpha12, alpha21=alpha21), (2, 2), until=200)
    early.plot(run.t, run.states, style)
    late.plot(run.t, run["N2"], style, label=f"α₂₁ = {alpha21:.2f}")
early.set(xlabel="day", ylabel="individuals", xlim=(0, 25.5), ylim=(0, 450), title="The experiment")
late.set(xlabel="day", ylabel="individuals", title="The forecast for caudatum")
early.legend(loc="upper left")
late.legend()
plt.show()

# %% [markdown]
# **Figure 6.** The best fit (solid) and its neighbor (dotted). On the left they differ by less than the counts scatter, and both put *caudatum* too high from day 10 on. On the right they part for good: in one *caudatum* dies out, and in the other it stays.
#
# Our standard errors are optimistic, too. They treat the growth rates, the capacities and the start as exact, and the misses as independent, though the figure shows long runs of misses on the same side. And we cannot be sure that the cultures began to grow at once from exactly $(2, 2)$, so let's fit the start too. Then we run the new model for 200 days, from its own start and from Gause's.


# %%
def misses_with_start(values):
    trial = tubes.with_params(alpha12=values[0], alpha21=values[1])
    return (pp.simulate(trial, values[2:], times=gause.index).states - counts).ravel()


second = least_squares(misses_with_start, [*best.x, 2, 2], diff_step=1e-5)
alpha12, alpha21, *fitted_start = second.x
print(f"alpha12 = {alpha12:.1f}, alpha21 = {alpha21:.2f}")
print(f"The sum of squares is {second.cost / best.cost:.0%} of the first fit's")
for start in [fitted_start, (2, 2)]:
    run = pp.simulate(tubes.with_params(alpha12=alpha12, alpha21=alpha21), start, until=200)
    aurelia, caudatum = run.states[-1]
    print(f"From ({start[0]:.1f}, {start[1]:.1f}): {aurelia:.0f} aurelia, {caudatum:.0f} caudatum")

# %% [markdown]
# We were watching $\alpha_{21}$, and it has moved *away* from its threshold. It is $\alpha_{12}$ that has crossed: 3.1 is above 2.68. So now neither species can invade the other, and a separatrix picks the winner, as in Figure 5. From the fitted start, about $(3.5, 2)$, *aurelia* wins. From $(2, 2)$, the same model has *caudatum* win. The first fit said that *aurelia* is the stronger competitor. The second, which follows the counts more closely, says that it had a head start.
#
# So the cultures **suggest exclusion, but do not settle it**. *Caudatum* is falling, and both fits say that in this tube it will go on falling. But it is still there on day 25, with a count of 20. A small change in $\alpha_{21}$ lets it stay, and a small change in the method makes the winner depend on the start.
#
# The model suggests a sharper experiment. Let one species reach its capacity alone, add a few of the other, and watch for a long time whether they increase. Do it both ways round, and you have tested both conditions for invasion directly.
#
# Remember also what the model leaves out. The food appears nowhere in it, so the $\alpha$'s describe the harm without explaining it. Change the food or the temperature, and they must be measured again.
#
# ## Summary
#
# - Competition among predators adds $-my^2$, and tilts their nullcline. It leaves fewer predators and more prey, but the threshold is still $dK > c$.
# - $(K, 0)$ has the eigenvalues $-a$ and $dK - c$. The equilibrium $(0, -c/m)$ has no meaning for animals.
# - Routh–Hurwitz: the roots of $\lambda^2 + A_1\lambda + A_2$ have negative real parts exactly when $A_1 > 0$ and $A_2 > 0$. By this test, coexistence of prey and predators is stable whenever it exists.
# - Dulac's criterion, with $B = 1/(xy)$, rules out cycles.
# - Two competitors coexist stably when each can invade the other: $\alpha_{12} < K_1/K_2$ and $\alpha_{21} < K_2/K_1$. When neither can, a separatrix picks the winner.
# - An estimate near a threshold leaves the forecast open, as Gause's counts do.
#
# **Exercises:** [the set for this lesson](../exercises/04_competition.ipynb) checks your answers, and tells you what went wrong.
#
# **Next:** [5. Holling–Tanner](05_holling_tanner.ipynb), where predators get full, and cycles return.
#
# ## Further reading
#
# - G. F. Gause (1934), *The Struggle for Existence*, Williams & Wilkins. The experiments, in his own words.
# - G. Hardin (1960), "The competitive exclusion principle", *Science* 131.
# - S. H. Strogatz (1994), *Nonlinear Dynamics and Chaos*. Its rabbits and sheep are two competitors of which neither can invade.
# - The source and caveats of Gause's counts are on the [data page](../docs/data.md).
