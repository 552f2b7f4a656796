"""What Maven and Gradle have in common."""
