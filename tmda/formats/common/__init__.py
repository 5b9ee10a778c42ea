"""What all formats share: getting bytes in and out, the options of a read, and its errors."""
