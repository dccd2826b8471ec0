"""The explorer's import of `equilibria_on_grid`, until it uses that name."""

from ..stability import equilibria_on_grid

glance = equilibria_on_grid
