// --drive: a private copy of a disk image. The guest's writes never reach the file.
#pragma once

#include <string>

#include "hw/devices/virtqueue.h"

namespace pagewave {

class DriveImage {
 public:
  // With an empty `path`, there is no drive.
  explicit DriveImage(const std::string& path);
  ~DriveImage();
  DriveImage(const DriveImage&) = delete;
  DriveImage& operator=(const DriveImage&) = delete;

  Virtqueue::Buffer content() const { return content_; }

 private:
  Virtqueue::Buffer content_{nullptr, 0};
};

}  // namespace pagewave
