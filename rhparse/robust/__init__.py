"""What gives a sentence a tree when the grammar does not span it."""
