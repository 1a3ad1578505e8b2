"""The United States: 47 CFR."""
