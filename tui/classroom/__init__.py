"""The classroom: one process that shows many people their screens, over SSH."""

import warnings

# Importing asyncssh warns of old algorithms that it still knows. That is nothing an instructor can mend.
warnings.filterwarnings("ignore", module=r"asyncssh\.")
