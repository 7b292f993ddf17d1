# conda env create -f environment.yml && conda activate ddcrules && ddcrules lab
# Tried with micromamba on Linux, not with conda itself. pymarc comes through pip.
name: ddcrules
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - click>=8.2
  - jinja2>=3.1
  - tomlkit>=0.13
  - jupyterlab>=4.2
  - ipywidgets>=8.1
  - pandas>=2.1
  - ipykernel>=6.29
  - nbconvert>=7
  - pytest>=8
  - nbval>=0.11
  - pip
  - pip:
      - -e .[lab,workbench]
