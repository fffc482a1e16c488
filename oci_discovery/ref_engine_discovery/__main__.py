import sys

from ..cli.original import main

sys.exit(main())
