"""Files in and out: projects, workbooks, planners' tables and reports."""
