"""The patterns of number building, and their three uses: build, explain and suggest."""
