from epimart.cli import main

raise SystemExit(main())
