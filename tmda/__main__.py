from tmda.cli import main

main(prog_name="tmda")
