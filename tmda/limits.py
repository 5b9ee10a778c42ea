"""The limits on what users may give. docs/limits.md says why each is where it is."""

NODES = 50_000_000
ARCS = 200_000_000
OBJECTIVES = 16
STOPS = 20
FRONT_PATHS = 2**20

# A search adds the cost of one path to that of another, and the sum must fit in 63 bits.
PATH_COST = 2**62 - 2
DECIMAL_PLACES = 9

UPLOAD_MB = 500
# In the app: the product of a generator's settings, other than its seed.
GENERATED_SIZE = 6_500_000
UNPACKED_MB = 4_000
# Past this size, a file may unpack to only so many times its packed size.
UNPACKED_FREELY_MB = 20
UNPACKED_RATIO = 200
COLUMNS = 500
EMPTY_CELLS = 20_000_000
FAULTY_LINES = 1_000_000
JSON_NESTING = 64
FORMULA_CHARACTERS = 500
FORMULA_NESTING = 20
JOINED_CONDITIONS = 20
LINK_CHARACTERS = 6_000

TRACE_STEPS = 20_000
PLAYER_PAGE_MB = 2.5
EDITOR_NODES = 200
EDITOR_ARCS = 1_000
EXERCISE_QUESTIONS = 40
EXERCISE_NODES = 20
EXERCISE_ARCS = 60
# The course site: the graphs that the app adds to it, and the search for a large graph's replay.
SITE_GRAPHS = 20
SITE_REPLAY_SECONDS = 60
CLASS_SIZE = 500
ANSWER_FILE_KB = 1_000
HANDED_IN_FILES = 10_000

CHECK_MEMORY_MB = 500
CHECK_PROCESS_MB = 1_500
