"""Other routing engines, given a scenario in the best form that they can take."""
