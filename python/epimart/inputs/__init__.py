"""What the models call to read the input folder or the demo."""
