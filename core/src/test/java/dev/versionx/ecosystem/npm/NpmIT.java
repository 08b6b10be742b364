package dev.versionx.ecosystem.npm;

class NpmIT extends ClientContract {
    @Override
    void setUp() {}

    @Override
    String program() {
        return "npm";
    }

    @Override
    String lockfile() {
        return "package-lock.json";
    }

    @Override
    String[] frozen() {
        return new String[] {"ci"};
    }
}
