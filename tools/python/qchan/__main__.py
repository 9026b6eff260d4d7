import sys

from ._study import main

sys.exit(main())
