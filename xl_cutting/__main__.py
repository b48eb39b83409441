"""`python -m xl_cutting`, for when the command is not on the PATH."""

from xl_cutting.cli import main

if __name__ == "__main__":
    main()
