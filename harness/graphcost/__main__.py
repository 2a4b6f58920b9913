import sys

from graphcost.cli.main import main

sys.exit(main())
