# Maven and Gradle read the versions that a release wrote, and their own code judges order and ranges.
apt_install mvn:maven javac:default-jdk-headless
conda_install gradle "gradle=9" # Debian's is 4.4, which reads neither Kotlin scripts nor version catalogs.
