"""Taking homework in: whose file is whose, the grades, and how the class did."""
