package dev.covlda.io.internal.task;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * How each public class hands over the work that it wraps. A public member or a shared base class
 * would do the same, but would put an internal type into the API.
 */
public final class Openers {
  private static final Map<Class<?>, Function<Object, Object>> BY_CLASS = new ConcurrentHashMap<>();

  private Openers() {}

  /** Each class calls this as it is initialised, and so before it has an instance to open. */
  public static <T> void register(Class<T> type, Function<T, Object> opener) {
    BY_CLASS.put(type, wrapper -> opener.apply(type.cast(wrapper)));
  }

  public static Object open(Object wrapper) {
    return Objects.requireNonNull(BY_CLASS.get(wrapper.getClass())).apply(wrapper);
  }
}
