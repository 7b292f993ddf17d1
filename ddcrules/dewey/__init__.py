"""What is known of the DDC itself, and the search through a number's digits. Nothing here knows DNB's rules."""
