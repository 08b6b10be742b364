package dev.versionx.state;

import java.util.Map;

class SqliteDatabaseTest extends StoreContract {
    @Override
    Map<String, String> runner(String name) {
        return Map.of();
    }
}
