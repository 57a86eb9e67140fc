// A member's engine, built on QuickFIX. It logs on twice, as a liquidity provider and as a retail broker, enters the
// Enhanced RPI fact sheet's three orders, and prints each fill and anything that either side rejects.
//
// usage: initiator MAKER_TCP_PORT RETAIL_TCP_PORT PASSWORD [DICTIONARY]
#include <quickfix/Application.h>
#include <quickfix/MessageStore.h>
#include <quickfix/Session.h>
#include <quickfix/SessionSettings.h>
#include <quickfix/SocketInitiator.h>

#include <future>
#include <iostream>
#include <map>
#include <sstream>

namespace {

const FIX::SessionID maker("FIX.4.2", "ACME", "BYXX");
const FIX::SessionID retail("FIX.4.2", "RETL", "BYXX");

void send(const FIX::SessionID& session, const char* type, const std::map<int, std::string>& fields) {
  FIX::Message message;
  message.getHeader().setField(FIX::MsgType(type));
  message.setField(FIX::Symbol("XYZ"));
  message.setField(FIX::TransactTime());
  for (const auto& field : fields) message.setField(field.first, field.second);
  FIX::Session::sendToTarget(message, session);
}

void order(const FIX::SessionID& session, std::map<int, std::string> fields) {
  fields.insert({{21, "1"}, {38, "100"}, {40, "2"}, {47, "A"}});
  send(session, "D", fields);
}

// QuickFIX calls all of these on one thread.
class Member : public FIX::NullApplication {
 public:
  explicit Member(std::string password) : password_(std::move(password)) {}
  std::promise<void> done;

 private:
  void toAdmin(FIX::Message& message, const FIX::SessionID&) override {
    const std::string& type = message.getHeader().getField(35);
    if (type == "3") std::cout << "we rejected " << message << std::endl;
    if (type != "A") return;
    message.setField(FIX::RawDataLength(password_.size()));
    message.setField(FIX::RawData(password_));
  }

  void onLogon(const FIX::SessionID&) override {
    if (++logons_ != 2) return;
    order(maker, {{11, "hidden"}, {54, "1"}, {44, "10.02"}, {9479, "I"}});
    order(maker, {{11, "enhanced"}, {54, "1"}, {44, "10.01"}, {9416, "T"}, {25025, "0.02"}});
  }

  void fromApp(const FIX::Message& report, const FIX::SessionID&) noexcept override {
    const std::string id = report.getField(11);
    const std::string status = report.getField(39);
    if (status == "0" && id == "enhanced") {
      order(retail, {{11, "retail"}, {54, "2"}, {44, "10.00"}, {59, "3"}, {9416, "P"}});
    } else if (status == "2") {
      std::cout << id << " " << report.getField(32) << " at " << report.getField(31) << std::endl;
      if (++fills_ == 2) send(maker, "F", {{11, "cancel"}, {41, "hidden"}, {54, "1"}});
    } else if (status != "0") {
      if (id != "cancel") std::cout << "unexpected " << report << std::endl;
      done.set_value();
    }
  }

  const std::string password_;
  int logons_ = 0;
  int fills_ = 0;
};

}  // namespace

int main(int argc, char** argv) {
  if (argc < 4) return 2;
  std::stringstream config;
  config << "[DEFAULT]\nConnectionType=initiator\nBeginString=FIX.4.2\nTargetCompID=BYXX\nSocketConnectHost=127.0.0.1\n"
         << "HeartBtInt=30\nLogonTimeout=60\nStartTime=00:00:00\nEndTime=00:00:00\nResetOnLogon=Y\n"
         << (argc > 4 ? std::string("ValidateUserDefinedFields=N\nDataDictionary=") + argv[4] : "UseDataDictionary=N")
         << "\n[SESSION]\nSenderCompID=ACME\nSocketConnectPort=" << argv[1]
         << "\n[SESSION]\nSenderCompID=RETL\nSocketConnectPort=" << argv[2] << "\n";

  Member member(argv[3]);
  FIX::SessionSettings settings(config);
  FIX::MemoryStoreFactory store;
  FIX::SocketInitiator initiator(member, store, settings);
  initiator.start();
  const auto outcome = member.done.get_future().wait_for(std::chrono::seconds(40));
  initiator.stop();
  return outcome == std::future_status::ready ? 0 : 1;
}
