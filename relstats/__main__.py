from relstats.cli.app import main

main()
