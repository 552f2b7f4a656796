"""`semrel explain`: the decisions that inference and the planner recorded."""
