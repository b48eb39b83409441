import gc
import sys


def main() -> None:
    # The libraries load objects that last, which the collector would go over again and again.
    gc.set_threshold(100_000)
    try:
        from xl_cutting import cli

        cli.main()
    except KeyboardInterrupt:  # while the command line was still loading
        sys.exit(130)
    finally:
        gc.freeze()  # nor need it go over them all as Python ends


if __name__ == "__main__":
    main()
