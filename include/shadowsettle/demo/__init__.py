"""A made-up supplier whose bills carry planted errors. Its sites, its meter data and its rates are all invented."""
