"""Pictures of a part: shop drawings, layouts, charts and the HTML report."""
