"""AGS4 and AGS3, the formats in which ground investigations are reported."""
