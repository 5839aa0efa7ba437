"""The course as files: a copy to work in, and a website."""
