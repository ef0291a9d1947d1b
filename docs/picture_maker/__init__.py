"""Makes the manual's pictures from the real window: python -m docs.picture_maker CODE"""
