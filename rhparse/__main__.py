from rhparse.cli.main import main

main()
