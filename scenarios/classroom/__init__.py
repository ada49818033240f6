"""What a classroom keeps: its people, exams, exercises and grades."""
