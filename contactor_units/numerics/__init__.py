"""Solve and optimize Pyomo models in this process. Nothing here knows a column.

The parts build on one another in this order:

- `variables` saves and restores values and fixed flags.
- `structure` tells from the pattern of a set of equations which variables they determine.
- `evaluator` hands Pyomo's expressions to POUNCE, which gives values and exact sparse derivatives.
- `linear` solves the sparse linear systems.
- `system` joins those two: constraints compiled once, with their bounds and scales.
- `newton` solves a square part of a system, and `continuation` leads it along a path of easier
  problems where it would not converge at once. `sequential` solves equations that are not
  compiled, one small piece after another.
- `timeline` sorts a model's parts by time, and `time_steps` cuts a run into steps, so that one
  compiled system serves all that are alike.
- `decisions` chooses the variables that an optimizer should move.
- There are three ways to an optimum, from the fastest to the most patient. `active_set` guesses
  which inequalities bind and checks that guess. `interior_point` runs POUNCE on all variables.
  `reduced_space` moves the decisions alone, and can also show that no point is feasible.
  `external` puts a solver of the user's choice in the place of POUNCE.

Every solve starts from the values in the Pyomo model, and writes its answer back there.
"""
