"""The route orders that stand at a place, and how far each train has got."""
