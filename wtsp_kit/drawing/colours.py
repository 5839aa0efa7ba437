"""The course's colours. They need no matplotlib, so neither does a report on a right answer."""

# The Okabe-Ito colours, which stay apart under the common kinds of colour blindness.
START = "#009E73"
LOAD = "#E69F00"
TOUR = "#0072B2"
OPTIMAL = "#CC79A7"
MARKED = "#D55E00"
INK = "#222222"
ON_PALE = "#212121"  # ink for text on a pale fill, which stays dark under a dark style
GREY = "#666666"
MUTED = "#999999"
PALE = "#E8E8E8"
PALE_LOAD = "#F9DFA6"
WEIGHT_TAG = "#F3BC4B"
PALE_TOUR = "#BFDCEE"
PALE_START = "#A8E0CF"
PALE_OPTIMAL = "#F0D5E5"
