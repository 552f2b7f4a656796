# Maven and Gradle read the versions that a release wrote, and Maven's own code judges order and ranges.
apt_install mvn:maven javac:default-jdk-headless gradle:gradle
