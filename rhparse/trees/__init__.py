"""What is read off a derivation: the tree, its dependencies and its labels."""
