// The only file that knows HTTP. Every request meets refusal() before anything else.

#include "explore/server.h"

#include <httplib.h>
#include <sys/random.h>

#include <array>
#include <future>

#include "base/error.h"
#include "explore/worker.h"
#include "report/html/page.h"

namespace vdmcheck::explore {
namespace {

constexpr const char* kLoopback = "127.0.0.1";
constexpr size_t kMostRequestBytes = 16'384;  // of its target and headers; it may have no body
constexpr std::chrono::milliseconds kStopInterval{20};

enum class HttpStatus {
  ok = 200,
  superseded = 204,  // no error, as the page asked for it
  bad_request = 400,
  forbidden = 403,
  not_found = 404,
  bad_method = 405,
  too_large = 413,
  not_measured = 422
};

struct Reply {
  HttpStatus status = HttpStatus::ok;
  std::string body;
  const char* type = "text/plain; charset=utf-8";
};

// 128 bits.
std::string random_word() {
  std::array<uint64_t, 2> words{};
  if (getentropy(words.data(), sizeof words) != 0) throw Error("the system gives no random numbers");
  return fmt::format("{:016x}{:016x}", words[0], words[1]);
}

// It takes as long wherever they differ.
bool is_same_secret(std::string_view given, std::string_view secret) {
  if (given.size() != secret.size()) return false;
  unsigned difference = 0;
  for (size_t i = 0; i < secret.size(); ++i) difference |= static_cast<unsigned char>(given[i] ^ secret[i]);
  return difference == 0;
}

bool is_too_large(const httplib::Request& request) {
  size_t bytes = request.target.size();
  for (const auto& [name, value] : request.headers) bytes += name.size() + value.size();
  const bool has_body =
      request.has_header("Transfer-Encoding") ||
      (request.has_header("Content-Length") && request.get_header_value("Content-Length") != "0");
  return bytes > kMostRequestBytes || has_body;
}

class Site {
 public:
  Site(Session& session, Worker& worker, int port) : session_(session), worker_(worker), port_(port) {}

  std::string address() const { return fmt::format("http://{}:{}/?token={}", kLoopback, port_, token_); }

  void answer(const httplib::Request& request, httplib::Response& response) {
    const std::string nonce = random_word();
    std::optional<Reply> reply = refusal(request);
    if (!reply) reply = route(request, nonce);
    response.status = static_cast<int>(reply->status);
    response.set_header("Content-Type", reply->type);
    response.body = std::move(reply->body);
    response.set_header("Content-Security-Policy", html::served_policy(nonce) + "; frame-ancestors 'none'");
  }

 private:
  std::optional<Reply> refusal(const httplib::Request& request) const {
    if (is_too_large(request)) return Reply{HttpStatus::too_large, "The request is too large."};
    // Another site can make its own name lead here, but a browser still sends that name.
    const std::string host = request.get_header_value("Host");
    const bool is_our_host =
        host == fmt::format("{}:{}", kLoopback, port_) || host == fmt::format("localhost:{}", port_);
    if (!is_our_host || request.get_header_value_count("Host") != 1)
      return Reply{HttpStatus::forbidden, "That is not this server's name."};
    if (request.has_header("Origin") && request.get_header_value("Origin") != "http://" + host)
      return Reply{HttpStatus::forbidden, "The request comes from another site."};
    if (!is_same_secret(request.get_param_value("token"), token_))
      return Reply{HttpStatus::forbidden, "Open the whole address that vdmcheck printed."};
    if (request.method != "GET") return Reply{HttpStatus::bad_method, "Only GET is served."};
    return std::nullopt;
  }

  Reply route(const httplib::Request& request, const std::string& nonce) {
    if (request.path == "/") return {.body = session_.page(nonce), .type = "text/html; charset=utf-8"};
    if (request.path == "/progress") return {.body = worker_.progress()};
    const auto work = request.path == "/frame"       ? &Session::frame
                      : request.path == "/clip"      ? &Session::clip
                      : request.path == "/threshold" ? &Session::threshold
                                                     : nullptr;
    if (work == nullptr) return {HttpStatus::not_found, "There is no such page."};
    std::multimap<std::string, std::string> asked(request.params.begin(), request.params.end());
    asked.erase("token");
    HttpStatus on_error = HttpStatus::bad_request;
    try {
      const Choices choices = checked_choices(session_.controls(), asked);
      on_error = HttpStatus::not_measured;
      // A type that the library does not stop to compress.
      return {.body = worker_.run([&](const Job& job) { return (session_.*work)(choices, job); }),
              .type = "application/octet-stream"};
    } catch (const Cancelled&) {
      return {HttpStatus::superseded};
    } catch (const std::exception& error) {
      return {on_error, error.what()};
    }
  }

  Session& session_;
  Worker& worker_;
  int port_;
  std::string token_ = random_word();
};

int bind_loopback(httplib::Server& server, int port) {
  // The library's own options would let another process listen on the same port.
  server.set_socket_options([](socket_t socket) {
    const int yes = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  });
  const int bound = port == 0                              ? server.bind_to_any_port(kLoopback)
                    : server.bind_to_port(kLoopback, port) ? port
                                                           : -1;
  if (bound < 0) throw Error("cannot listen on {}:{}; is the port taken?", kLoopback, port);
  return bound;
}

void configure(httplib::Server& server, Site& site) {
  // With one request a connection, a body that was refused is never read as another request.
  server.set_keep_alive_max_count(1);
  // An idle connection holds up the end for this long.
  server.set_keep_alive_timeout(1);
  server.set_read_timeout(1);
  server.set_tcp_nodelay(true);
  server.set_default_headers({{"Cache-Control", "no-store"},
                              {"Cross-Origin-Resource-Policy", "same-origin"},
                              {"Referrer-Policy", "no-referrer"},
                              {"X-Content-Type-Options", "nosniff"}});
  server.set_pre_routing_handler([&site](const httplib::Request& request, httplib::Response& response) {
    // Or the library cuts the body to a Range header, and sends that part with our status of 200.
    const_cast<httplib::Request&>(request).ranges.clear();
    site.answer(request, response);
    return httplib::Server::HandlerResponse::Handled;
  });
}

// False if it should stop first.
template <class T>
bool is_ready_before_stop(const std::future<T>& result, const ServerOptions& options) {
  while (result.wait_for(kStopInterval) != std::future_status::ready) {
    if (options.should_stop()) return false;
  }
  return true;
}

// Bad input then ends the command. An encoder that fails is for the page to show.
bool measure_first_frame(Session& session, Worker& worker, const ServerOptions& options) {
  if (session.subject().encodes) return true;
  auto first = std::async(std::launch::async, [&] {
    return worker.run(
        [&](const Job& job) { return session.frame(checked_choices(session.controls(), {}), job); });
  });
  const bool is_ready = is_ready_before_stop(first, options);
  if (is_ready)
    first.get();
  else
    worker.stop();
  return is_ready;
}

}  // namespace

void serve(Session& session, const ServerOptions& options) {
  Worker worker(session);
  if (!measure_first_frame(session, worker, options)) return;
  httplib::Server server;
  Site site(session, worker, bind_loopback(server, options.port));
  configure(server, site);
  // The socket already queues connections.
  options.announce(site.address());
  auto listening = std::async(std::launch::async, [&] { return server.listen_after_bind(); });
  const bool has_failed = is_ready_before_stop(listening, options);
  worker.stop();
  // The library heeds stop() only once it is running.
  while (listening.wait_for(kStopInterval) != std::future_status::ready && !server.is_running()) {
  }
  server.stop();
  listening.get();
  if (has_failed) throw Error("the server can accept no more connections");
}

}  // namespace vdmcheck::explore
