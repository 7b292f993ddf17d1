"""All that is our estimate and not DNB's word: what is built, suggestions, repairs, and the rules that rest on them."""
