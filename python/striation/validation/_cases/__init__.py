"""A module per published example, named `<paper>_<topic>`, each with a function `rows()`."""
