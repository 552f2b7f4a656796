"""The GitHub Action. action.yml installs semrel and runs this package."""
