# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] nbgrader={"grade": false, "grade_id": "introduction", "locked": true, "schema_version": 3, "solution": false, "task": false}
# # Solutions 8. Fitting
#
# These go with [lesson 8](../notebooks/08_fitting.ipynb). **10 questions, 22 points, about 110 minutes.** They get harder as they go, and each stands by itself.
#
# Work on paper first. Put your answer in place of the three dots, run that cell, and then run the check below it, as often as you like.
#
# - Type a **formula** in quotes, with every `*`, as in `"2*a*x^2/(1 + x)"`, or build it in SymPy. Any equivalent form will do.
# - Give a **number** to three significant digits or more, or let Python work it out. Your own numbers are in `given`, as in `given.a1`.
# - For a **hint**, remove the `#` in front of `q.hint`, and run the cell. Each run gives one more.
#
# Unless a question says otherwise, all parameters are positive, and the model is the classic one:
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

q = questions("08_fitting")
given = q.params

# %% [markdown] nbgrader={"grade": false, "grade_id": "slips-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 1. Predict: two slips of the pen (1 point)
#
# A model matches a table perfectly, until a clerk copies the table and makes two slips. At a peak, 90 becomes 60. In a trough, 3 becomes 0.3. Which slip adds more to the loss? Answer with the letter at the start of its line, in quotes.
#
# - **a.** The one at the peak, under both losses.
# - **b.** The one in the trough, under both losses.
# - **c.** The peak's under the plain loss, and the trough's under the log loss.
# - **d.** The trough's under the plain loss, and the peak's under the log loss.

# %% nbgrader={"grade": false, "grade_id": "slips", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
slips = "c"
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "slips-check", "locked": true, "points": 1, "schema_version": 3, "solution": false, "task": false}
q.check("slips", slips)
### BEGIN HIDDEN TESTS
assert q.passed("slips")
### END HIDDEN TESTS

# %%
# q.hint("slips")

# %% [markdown] nbgrader={"grade": false, "grade_id": "slips-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The plain loss charges $30^2 = 900$ for the peak, and $2.7^2 = 7.3$ for the trough. The log loss charges $(\ln 1.5)^2 = 0.16$ for the peak, and $(\ln 10)^2 = 5.3$ for the trough. So under the log loss, look hardest at your smallest counts. They often rest on very few animals, and yet they can steer the whole fit.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "period-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 2. Find the error: a period that nobody knows (1 point)
#
# Thirty years of counts show gentle swings, with a clear peak every tenth year. A report on the fit says:
#
# > The 95% interval for $a$ is 0.4 to 0.9, and that for $c$ is 0.45 to 1. So the period $2\pi/\sqrt{ac}$ could be anything from $2\pi/\sqrt{0.9 \cdot 1} = 6.6$ years to $2\pi/\sqrt{0.4 \cdot 0.45} = 14.8$ years.
#
# The arithmetic is right, but the range is absurdly wide. What is the fault? Answer with a letter, in quotes.
#
# - **a.** The formula for the period is exact only in the limit of very small orbits.
# - **b.** The errors in $a$ and $c$ are linked, so those pairs of ends fit badly.
# - **c.** When two intervals are combined, each should be a 99% interval, and not a 95% one.
# - **d.** The report has forgotten that the period depends on the unit of counting.

# %% nbgrader={"grade": false, "grade_id": "period", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
period = "b"
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "period-check", "locked": true, "points": 1, "schema_version": 3, "solution": false, "task": false}
q.check("period", period)
### BEGIN HIDDEN TESTS
assert q.passed("period")
### END HIDDEN TESTS

# %%
# q.hint("period")

# %% [markdown] nbgrader={"grade": false, "grade_id": "period-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Each interval answers a question about one parameter, *while the others adjust to suit it*. A fit with $a = 0.9$ is tolerable only if $c$ is low, so that the peaks still come every ten years. The good fits lie in a thin band along $ac \approx (2\pi/10)^2 = 0.39$, and the report took the two corners of the box that are farthest from it. To get an interval for the period itself, fit many made-up tables, and work out the period of each fit.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "units-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 3. Find the error: a change of units (2 points)
#
# A fit found the values $a_1$, $b_1$, $c_1$ and $d_1$ for the four parameters, with time in *months*, the prey in *thousands*, and the predators in *hundreds*. A report wants them for time in *years*, with both species counted *singly*. It says:
#
# > The rates become $12a_1$ and $12c_1$. The other two are not rates, so only the counting matters. The prey's equation has $b$, which becomes $b_1/1000$. The predators' has $d$, which becomes $d_1/100$.
#
# Find the right values. Run the next cell for the fitted ones, and answer with four numbers `(a, b, c, d)`.

# %% nbgrader={"grade": false, "grade_id": "units-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("units")

# %% nbgrader={"grade": false, "grade_id": "units", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
year, prey_unit, predator_unit = 12, 1000, 100
per_animal = np.array([given.a1, given.b1 / predator_unit, given.c1, given.d1 / prey_unit])
units = year * per_animal
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "units-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("units", units)
### BEGIN HIDDEN TESTS
assert q.passed("units")
### END HIDDEN TESTS

# %%
# q.hint("units")

# %% [markdown] nbgrader={"grade": false, "grade_id": "units-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Write the equations as $x'/x = a - by$ and $y'/y = -c + dx$. Every term is a rate per month, so all four parameters gain a factor of 12. And $b$ multiplies the *predators*: when their number is written 100 times as large, $b$ must be 100 times as small. In the same way $d$ goes with the prey. The new values are
#
# $$
# 12a_1, \qquad \frac{12b_1}{100}, \qquad 12c_1, \qquad \frac{12d_1}{1000}.
# $$
#
# Check with the equilibrium. The new values put it at $1000\,c_1/d_1$ prey and $100\,a_1/b_1$ predators, which is the old one, counted singly.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "log_miss-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 4. Write a function: the typical miss, with gaps (2 points)
#
# Write a function that returns the typical miss under the log loss: the root mean square of the misses of the natural logarithms.
#
# It gets two one-dimensional NumPy arrays of the same length. `counts` holds positive numbers, with `np.nan` wherever nobody counted. `fitted` holds the model's value at each of the times. A gap is no evidence for the model or against it, so leave it out altogether.


# %% nbgrader={"grade": false, "grade_id": "log_miss", "locked": false, "schema_version": 3, "solution": true, "task": false}
def log_miss(counts, fitted):
    ### BEGIN SOLUTION
    counted = ~np.isnan(counts)
    misses = np.log(counts[counted]) - np.log(fitted[counted])
    return np.sqrt(np.sum(misses**2) / len(misses))
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "log_miss-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("log_miss", log_miss)
### BEGIN HIDDEN TESTS
assert q.passed("log_miss")
### END HIDDEN TESTS

# %%
# q.hint("log_miss")

# %% [markdown] nbgrader={"grade": false, "grade_id": "log_miss-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Drop the gaps from *both* arrays, and divide by the number of counts that remain. Dividing by the full length would score each gap as a perfect hit, so that a model would improve whenever the observer stayed at home. For a check, make every count twice its fitted value. The result must be $\ln 2 = 0.693$, however many gaps there are.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "price-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 5. Find the error: the closer fit (2 points)
#
# Prey and predators were each counted once a week, with no gaps, so the table has `weeks` rows. Two models were fitted under the plain loss, each with its start. The classic model reached the sum of squares $S_1$. The model
#
# $$
# x' = ax\left(1 - \frac{x}{K}\right) - bxy, \qquad y' = -cy + dxy - my^2
# $$
#
# reached $S_2$. A report says:
#
# > Since $S_2 < S_1$, the counts show that both species suffer from crowding.
#
# With so few counts the judge should be AICc. But a larger model that fails the milder test, plain AIC, fails that one too. So give the plain AIC of the larger model minus that of the classic one, as a number.

# %% nbgrader={"grade": false, "grade_id": "price-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("price")

# %% nbgrader={"grade": false, "grade_id": "price", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
n = 2 * given.weeks
classic_aic = n * np.log(given.S1 / n) + 2 * 7
larger_aic = n * np.log(given.S2 / n) + 2 * 9
price = larger_aic - classic_aic
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "price-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("price", price)
### BEGIN HIDDEN TESTS
assert q.passed("price")
### END HIDDEN TESTS

# %%
# q.hint("price")

# %% [markdown] nbgrader={"grade": false, "grade_id": "price-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** There are two counts in each row, so $n$ is twice the number of weeks. With the start and the spread of the errors, the models fit 7 and 9 numbers. The difference is
#
# $$
# n \ln\frac{S_2}{S_1} + 2\,(9 - 7).
# $$
#
# The first term is negative, but too small to outweigh the 4, so even AIC leans toward the classic model. AICc adds $180/(n - 10) - 112/(n - 8)$ to the difference, which for 12 weeks is another 5.9, and makes the verdict much firmer.
#
# The larger model contains the classic one, with $m = 0$ and $K \to \infty$. Its loss was therefore bound to be at least as low, crowding or no crowding. None of this shows that there is *no* crowding. These counts just give no good evidence of it.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "drift-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 6. Derive: how long does a forecast last? (2 points)
#
# A population cycles with a period of $T$ years, and each trough lies midway between two peaks. Your fit has the right shape, but its period $F$ is a little too long: $F > T$. Today the two are exactly in step.
#
# After how many years is the forecast first half a cycle behind, so that it calls for peaks at the time of troughs? Give an exact formula in $T$ and $F$.

# %% nbgrader={"grade": false, "grade_id": "drift", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
t, T, F = sp.symbols("t T F")
drift = sp.solve(t / T - t / F - sp.Rational(1, 2), t)[0]
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "drift-check", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
q.check("drift", drift)
### BEGIN HIDDEN TESTS
assert q.passed("drift")
### END HIDDEN TESTS

# %%
# q.hint("drift")

# %% [markdown] nbgrader={"grade": false, "grade_id": "drift-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** After $t$ years the animals have gone through $t/T$ cycles, and the forecast through $t/F$. Set the difference equal to $1/2$:
#
# $$
# t = \frac{TF}{2\,(F - T)}.
# $$
#
# With $T = 10$ and $F = 10.5$, that is 105 years. As $F \to T$ the time grows without bound, as it should. The same sum explains why a long record needs a good first guess. Over a century, an error of 5% in the period already puts the last peaks in the troughs.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "growth-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 7. Derive: a fit with no search (3 points)
#
# Prey grow alone, as $x = x_0 e^{at}$. You put them in the tank yourself, so you know $x_0$ exactly. You count them on days 1, 2 and 3, and work out $L_1$, $L_2$ and $L_3$, where each $L$ is $\ln(\text{count}/x_0)$.
#
# Which $a$ makes the log loss smallest? Give a formula in `L1`, `L2` and `L3`.

# %% nbgrader={"grade": false, "grade_id": "growth", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
a, L1, L2, L3 = sp.symbols("a L1 L2 L3")
loss = (L1 - a) ** 2 + (L2 - 2 * a) ** 2 + (L3 - 3 * a) ** 2
growth = sp.solve(loss.diff(a), a)[0]
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "growth-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("growth", growth)
### BEGIN HIDDEN TESTS
assert q.passed("growth")
### END HIDDEN TESTS

# %%
# q.hint("growth")

# %% [markdown] nbgrader={"grade": false, "grade_id": "growth-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** On day $t$ the miss is $\ln(\text{count}) - \ln(x_0 e^{at}) = L_t - at$. So $S_{\log} = \sum (L_t - at)^2$, and its derivative $-2\sum t\,(L_t - at)$ vanishes at
#
# $$
# a = \frac{\sum t L_t}{\sum t^2} = \frac{L_1 + 2L_2 + 3L_3}{14}.
# $$
#
# Perfect counts have $L_t = at$, and the formula then returns $(1 + 4 + 9)\,a/14 = a$. This loss is a parabola, so it has one minimum and no traps. That is so because the misses are *linear* in the parameter, which they are not in the lesson's models.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "twin-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 8. Derive: fishing, or nature? (3 points)
#
# A fleet fishes both species with a constant effort, which nobody recorded:
#
# $$
# x' = ax - bxy - Ex, \qquad y' = -cy + dxy - Ey .
# $$
#
# You have perfect counts of both species, and find values $a$, $b$, $c$, $d$ and $E$ that match them exactly, with $E < c$. A colleague insists that the effort is twice what you say. She holds it at $2E$, fits the other four parameters, and matches the counts exactly too.
#
# What are her four values, in the order `(a, b, c, d)`? Give four formulas in *your* $a$, $b$, $c$, $d$ and $E$: `("...", "...", "...", "...")`.

# %% nbgrader={"grade": false, "grade_id": "twin", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
a, b, c, d, E, her_a, her_c = sp.symbols("a b c d E her_a her_c")
hers = sp.solve([her_a - 2 * E - (a - E), her_c + 2 * E - (c + E)], [her_a, her_c])
twin = (hers[her_a], b, hers[her_c], d)
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "twin-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("twin", twin)
### BEGIN HIDDEN TESTS
assert q.passed("twin")
### END HIDDEN TESTS

# %%
# q.hint("twin")

# %% [markdown] nbgrader={"grade": false, "grade_id": "twin-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** The equations are $x' = (a - E)\,x - bxy$ and $y' = -(c + E)\,y + dxy$. They have five parameters but only four coefficients, and the counts can see only the coefficients. To keep them as they were under the effort $2E$, she needs $a + E$ and $c - E$, with the same $b$ and $d$.
#
# So $a$, $c$ and $E$ are not identifiable, even with both species counted. Counts from a time with no fishing would settle the matter, because they would give $a$ and $c$ themselves.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "referee-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 9. In words: referee a report (3 points)
#
# A naturalist has 15 years of vole counts, and of the owls seen from one road. The report says:
#
# > The classic model follows all 15 years closely, which proves that the owls drive the vole cycle. From $b = 0.02$, each owl in the valley kills about 2% of the voles in a year. And by the textbook's formula, $a$ lies between 1.9 and 2.1, with 95% confidence. The residuals are small: positive for the first five years, negative for the next six, and then positive again, for both species.
#
# Reply in five to eight sentences. Say why each of the three claims goes beyond the evidence, and suggest one further test.

# %% [markdown] nbgrader={"grade": true, "grade_id": "referee-text", "locked": false, "points": 3, "schema_version": 3, "solution": true, "task": false}
# **Model answer.** A close fit shows that owls *could* drive the cycle, but six adjustable numbers can follow many a wavy line, and owls that merely tracked a cycle in the voles' food might look the same. I would fit the first ten years, forecast the last five, and see whether that beats copying the previous cycle. Your $b$ is the risk for each owl *seen from the road*. If you see one owl in ten, the risk from one real owl is a tenth of it, and nothing in these counts gives that share. The textbook's interval for $a$ assumes that the model is right and the errors independent. Residuals that change sign only twice in 15 years point to shocks that carry on, or to something slow that the model misses, so the true doubt is probably larger than you report.

# %%
# q.hint("referee")
# q.rubric("referee")

# %% nbgrader={"grade": false, "grade_id": "referee", "locked": false, "schema_version": 3, "solution": true, "task": false}
# The points that you earn by the rubric:
### BEGIN SOLUTION
q.rubric("referee")
referee = 3
### END SOLUTION

# %% nbgrader={"grade": false, "grade_id": "referee-check", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.check("referee", referee)

# %% [markdown] nbgrader={"grade": false, "grade_id": "contest-question", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## 10. A new model: a forecasting contest (3 points)
#
# Logistic growth has a rival with just as many parameters, the **Gompertz model**:
#
# $$
# \text{logistic: } x' = ax\left(1 - \frac{x}{K}\right), \qquad \text{Gompertz: } x' = ax \ln\frac{K}{x} .
# $$
#
# Let them compete on the column `"aurelia_alone"` of `gause = pp.data.load("gause_competition")`. Fit each one's $a$ and $K$ under the plain loss, with the start held at Gause's count of 2. Use only the days up to and including `given.last`. Then forecast all the later days of the table.
#
# Give each model's typical miss (the root mean square) over those later days, as a pair of numbers `(logistic, gompertz)`. You may use the library.

# %% nbgrader={"grade": false, "grade_id": "contest-numbers", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.show("contest")

# %% nbgrader={"grade": false, "grade_id": "contest", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
gause = pp.data.load("gause_competition")
counts = gause["aurelia_alone"]
fig, ax = plt.subplots(figsize=(7, 3.6), layout="constrained")
ax.axvspan(given.last + 0.5, 25.5, color="0.92", label="hidden from the fit")
ax.plot(counts, "o", color="gray", label="counts")

contest = []
for name, equation, style in [
    ("logistic", "x' = a*x*(1 - x/K)", "k-"),
    ("Gompertz", "x' = a*x*ln(K/x)", "k:"),
]:
    rival = pp.Flow(equation, params={"a": 0.5, "K": 500})
    result = pp.fit(rival, gause.loc[: given.last], {"x": "aurelia_alone"}, start=[2])
    run = pp.simulate(result.model, result.start, times=gause.index)
    misses = (counts - run["x"]).loc[given.last + 1 :]
    contest.append(np.sqrt(np.mean(misses**2)))
    ax.plot(run.t, run["x"], style, label=name)
ax.set(xlabel="day", ylabel="individuals counted")
ax.legend(loc="upper left")
plt.show()
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "contest-check", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
q.check("contest", contest)
### BEGIN HIDDEN TESTS
assert q.passed("contest")
### END HIDDEN TESTS

# %%
# q.hint("contest")

# %% [markdown] nbgrader={"grade": false, "grade_id": "contest-worked", "locked": true, "points": 0, "schema_version": 3, "solution": false, "task": true}
# <!-- BEGIN MARK SCHEME -->
# **Solution.** Cut the table, fit, run each model from day 0, and score only the later days. Both curves follow the rise, but the logistic model forecasts far better. It grows fastest at $K/2$, and the Gompertz model at $K/e$, about $0.37K$. So from the same steep stretch of counts, the Gompertz model infers a higher ceiling, which the culture never reaches. A close fit to the early days did not reveal that, and the hidden days did.
# <!-- END MARK SCHEME -->

# %% [markdown] nbgrader={"grade": false, "grade_id": "closing", "locked": true, "schema_version": 3, "solution": false, "task": false}
# ## How far have you come?
#
# Run the cell below at any time. When you have done what you can, read the [worked solutions](../solutions/08_fitting.ipynb).

# %% nbgrader={"grade": false, "grade_id": "summary", "locked": true, "schema_version": 3, "solution": false, "task": false}
q.summary()
