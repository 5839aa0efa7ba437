"""The review: which idea, and when?"""
