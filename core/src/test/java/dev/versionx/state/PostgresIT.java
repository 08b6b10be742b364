package dev.versionx.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.versionx.PlanOptions;
import dev.versionx.testing.PostgresServer;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PostgresIT extends StoreContract {
    @AutoClose
    private static PostgresServer server;

    private String url;

    @BeforeAll
    static void start() {
        server = new PostgresServer();
    }

    @BeforeEach
    void database() {
        url = server.newDatabase();
    }

    @Override
    Map<String, String> runner(String name) {
        return Map.of(
                "VERSIONX_STATE_URL",
                url,
                "VERSIONX_DATA_DIR",
                sandbox.home().resolve(name).toString());
    }

    @Test
    void aWrongAddressOrPasswordIsNamedWithoutThePassword() {
        String right = url;
        Map.of(
                        right.replace("p%40ss", "hunter2"),
                        "password authentication failed",
                        right.replace("p%40ss", "hunter2%"),
                        "is not a PostgreSQL address",
                        "mysql://u:hunter2@127.0.0.1/x",
                        "is not a PostgreSQL address")
                .forEach((wrong, words) -> {
                    url = wrong;
                    assertThatThrownBy(() -> person("one").init(PlanOptions.apply()))
                            .hasMessageContaining(words)
                            .hasMessageNotContaining("hunter2");
                });
        assertThat(sandbox.files()).containsOnlyKeys("package.json");
    }
}
